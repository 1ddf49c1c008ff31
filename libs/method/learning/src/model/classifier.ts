import { VocabularyCounter, type WordPass, followedBy, runPasses } from '@regdata/text';
import type { SparseVector } from '../features/sparse.js';
import { tfIdf } from '../features/tf-idf.js';
import { countVector } from '../features/vocabulary.js';
import { TreeWalker } from '../forest/forest.js';
import { sigmoid } from '../logit/log-loss.js';
import { type ClassifierTables, classifierTables } from './classifier-tables.js';
import { Margins } from './margins.js';
import type { Model } from './model.js';

/** Scores a text for every industry of a model, at all levels, in one scan of the text. */
export class Classifier {
  private readonly estimators: Pick<Model, 'forests' | 'scorers'>;
  private readonly counter: VocabularyCounter;
  private readonly idf: Float64Array;
  /** A buffer for a text's TF-IDF values, reused for every text. */
  private readonly values: Float32Array;
  private readonly margins: Margins;
  private readonly walker: TreeWalker;

  constructor(model: Model | ClassifierTables) {
    const { forests, scorers, bigrams, idf, weights } = 'idf' in model ? model : classifierTables(model);
    this.estimators = { forests, scorers };
    this.counter = new VocabularyCounter(bigrams);
    this.idf = idf;
    this.values = new Float32Array(idf.length);
    this.margins = new Margins(weights);
    this.walker = new TreeWalker(idf.length);
  }

  /**
   * Allocates a buffer for a text's probabilities. Reuse it across texts: allocating one for each of many texts makes
   * V8 run full garbage collections again and again.
   */
  newProbabilities(): Float64Array {
    return new Float64Array(this.estimators.scorers.length);
  }

  /** A text's bigram counts, and their TF-IDF. */
  vectorise(text: string | Uint8Array): { counts: SparseVector; weighted: SparseVector } {
    const counts = countVector(this.counter.count(text));
    return { counts, weighted: tfIdf(counts, this.idf) };
  }

  /** Probabilities in the order of the model's industries. */
  classify(text: string | Uint8Array, probabilities = this.newProbabilities()): Float64Array {
    return runPasses(typeof text === 'string' ? Buffer.from(text) : text, this.pass(probabilities))[0]!;
  }

  /** Like {@link classify}, but as a pass that shares one scan of the text with other work. */
  pass(probabilities: Float64Array): WordPass<Float64Array> {
    return followedBy(this.counter.pass(), ({ bigrams, counts }) => {
      const values = this.values.subarray(0, counts.length);
      values.set(counts);
      return this.score(tfIdf({ indexes: bigrams, values }, this.idf, values), probabilities);
    });
  }

  /** Like {@link classify}, for a text that is already vectorised. */
  score(weighted: SparseVector, probabilities = this.newProbabilities()): Float64Array {
    const { forests, scorers } = this.estimators;
    const margins = this.margins.of(weighted);
    if (forests.length > 0) this.walker.load(weighted);
    const votes = forests.map((forest) => this.walker.predict(forest));
    for (let at = 0; at < scorers.length; at++) {
      const scorer = scorers[at]!;
      probabilities[at] =
        scorer.kind === 'logit' ? sigmoid(margins[scorer.logit]!) : votes[scorer.forest]![scorer.output]!;
    }
    return probabilities;
  }
}
