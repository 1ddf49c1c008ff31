import type { LabellingTally, Taxonomy, TrainingSettings } from '@regdata/domain';
import type { Logit } from './lasso-logit.js';

export interface TrainedIndustry {
  readonly code: string;
  readonly positives: number;
  /** Index into the model's estimators. Industries with the same labels share one. */
  readonly estimator: number;
}

/** All that is needed to classify a text, and to say where the classifier came from. */
export interface Model {
  readonly settings: TrainingSettings;
  readonly taxonomy: Taxonomy;
  /** SHA-256 over the trainers' texts and labels. */
  readonly trainingSetChecksum: string;
  readonly labelling: LabellingTally;
  readonly vocabulary: readonly string[];
  /** By bigram, among `labelling.trainers` documents. */
  readonly documentFrequencies: readonly number[];
  /** In the taxonomy's order. */
  readonly industries: readonly TrainedIndustry[];
  readonly estimators: readonly Logit[];
}
