import { BigramCounter, type WordPass, followedBy } from '@regdata/text';
import { type SparseMatrix, type SparseVector, addScaled, stack, transpose } from '../features/sparse.js';
import { inverseFrequencies, tfIdf } from '../features/tf-idf.js';
import { countVector } from '../features/vocabulary.js';
import { TreeWalker } from '../forest/forest.js';
import { sigmoid } from '../logit/lasso-logit.js';
import type { Model } from './model.js';

/** Scores a text for every industry of a model, at all levels, from one reading. */
export class Classifier {
  /** Not the whole model, whose words and numbers every collection of garbage would have to go through. */
  private readonly estimators: Pick<Model, 'forests' | 'scorers'>;
  private readonly counter: BigramCounter;
  private readonly idf: Float64Array;
  private readonly weightsByFeature: SparseMatrix;
  private readonly intercepts: Float64Array;
  private readonly walker: TreeWalker;

  constructor(model: Model) {
    this.estimators = { forests: model.forests, scorers: model.scorers };
    this.counter = new BigramCounter(model.vocabulary);
    this.idf = inverseFrequencies(model.documentFrequencies, model.summary.labelling.trainers);
    const weights = model.logits.map((logit) => ({
      indexes: new Int32Array(logit.features),
      values: new Float32Array(logit.weights),
    }));
    this.weightsByFeature = transpose(stack(weights, model.vocabulary.length));
    this.intercepts = Float64Array.from(model.logits, ({ intercept }) => intercept);
    this.walker = new TreeWalker(model.vocabulary.length);
  }

  /** A text's bigram counts, and their TF-IDF. */
  vectorise(text: string | Uint8Array): { counts: SparseVector; weighted: SparseVector } {
    const counts = countVector(this.counter.count(text));
    return { counts, weighted: tfIdf(counts, this.idf) };
  }

  /** Probabilities in the order of the model's industries. */
  classify(text: string | Uint8Array): Float64Array {
    return this.score(this.vectorise(text).weighted);
  }

  /** The same, in a reading that other work shares. */
  pass(): WordPass<Float64Array> {
    return followedBy(this.counter.pass(), (counts) => this.score(tfIdf(countVector(counts), this.idf)));
  }

  /** The same, for a text that is already vectorised. */
  score(weighted: SparseVector): Float64Array {
    const { forests, scorers } = this.estimators;
    const margins = this.intercepts.slice();
    const { indexes, values } = weighted;
    for (let at = 0; at < indexes.length; at++)
      addScaled(this.weightsByFeature, indexes[at]!, values[at]!, margins);
    if (forests.length > 0) this.walker.load(weighted);
    const votes = forests.map(({ trees, outputs }) => this.walker.predict(trees, outputs));
    const probabilities = new Float64Array(scorers.length);
    for (let at = 0; at < scorers.length; at++) {
      const scorer = scorers[at]!;
      probabilities[at] =
        scorer.kind === 'logit' ? sigmoid(margins[scorer.logit]!) : votes[scorer.forest]![scorer.output]!;
    }
    return probabilities;
  }
}
