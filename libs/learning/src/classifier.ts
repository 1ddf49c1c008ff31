import { BigramCounter } from '@regdata/text';
import { sigmoid } from './lasso-logit.js';
import type { Model } from './model.js';
import { type SparseMatrix, addScaled, stack, transpose } from './sparse.js';
import { inverseFrequencies, tfIdf } from './tf-idf.js';
import { countVector } from './vocabulary.js';

/** Scores a text for every industry of a model, at all levels, from one reading. */
export class Classifier {
  private readonly counter: BigramCounter;
  private readonly idf: Float64Array;
  private readonly weightsByFeature: SparseMatrix;

  constructor(private readonly model: Model) {
    this.counter = new BigramCounter(model.vocabulary);
    this.idf = inverseFrequencies(model.documentFrequencies, model.labelling.trainers);
    const weights = model.estimators.map((logit) => ({
      indexes: Int32Array.from(logit.features),
      values: Float32Array.from(logit.weights),
    }));
    this.weightsByFeature = transpose(stack(weights, model.vocabulary.length));
  }

  /** Probabilities in the order of the model's industries. */
  classify(text: string | Uint8Array): Float64Array {
    const { indexes, values } = tfIdf(countVector(this.counter, text), this.idf);
    const margins = Float64Array.from(this.model.estimators, ({ intercept }) => intercept);
    indexes.forEach((feature, at) => addScaled(this.weightsByFeature, feature, values[at]!, margins));
    return Float64Array.from(this.model.industries, ({ estimator }) => sigmoid(margins[estimator]!));
  }
}
