import {
  VocabularyCounter,
  type VocabularyTables,
  type WordPass,
  followedBy,
  vocabularyTables,
} from '@regdata/text';
import type { SparseVector } from '../features/sparse.js';
import { inverseFrequencies, tfIdf } from '../features/tf-idf.js';
import { countVector } from '../features/vocabulary.js';
import { TreeWalker } from '../forest/forest.js';
import { sigmoid } from '../logit/lasso-logit.js';
import { type LogitWeights, Margins, weightsByFeature } from './logit-weights.js';
import type { Model } from './model.js';

/**
 * What a classifier needs of a model. It is plain data, which another thread can be given, and has none of the words
 * and numbers that every collection of garbage would have to go through.
 */
export interface ClassifierTables extends Pick<Model, 'forests' | 'scorers'> {
  readonly bigrams: VocabularyTables;
  readonly idf: Float64Array;
  readonly weights: LogitWeights;
}

export function classifierTables(model: Model): ClassifierTables {
  return {
    forests: model.forests,
    scorers: model.scorers,
    bigrams: vocabularyTables(model.vocabulary),
    idf: inverseFrequencies(model.documentFrequencies, model.summary.labelling.trainers),
    weights: weightsByFeature(model.logits, model.vocabulary.length),
  };
}

/** Scores a text for every industry of a model, at all levels, from one reading. */
export class Classifier {
  private readonly estimators: Pick<Model, 'forests' | 'scorers'>;
  private readonly counter: VocabularyCounter;
  private readonly idf: Float64Array;
  private readonly margins: Margins;
  private readonly walker: TreeWalker;

  constructor(model: Model | ClassifierTables) {
    const { forests, scorers, bigrams, idf, weights } = 'idf' in model ? model : classifierTables(model);
    this.estimators = { forests, scorers };
    this.counter = new VocabularyCounter(bigrams);
    this.idf = idf;
    this.margins = new Margins(weights);
    this.walker = new TreeWalker(idf.length);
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
    const margins = this.margins.of(weighted);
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
