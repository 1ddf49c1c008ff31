export type EstimatorKind = 'logit' | 'forest';

export interface TrainingSettings {
  /** Industry names that are also everyday words, and so are not used to label trainers. */
  readonly blacklist: readonly string[];
  /** Whether the NAICS codes that a rule cites label it too. The guide uses names alone. */
  readonly labelByCodes: boolean;
  readonly minPositives: number;
  /** A bigram is kept only if the share of trainers that contain it is within these bounds. */
  readonly minDocumentShare: number;
  readonly maxDocumentShare: number;
  /** The kinds of model that compete at each level. */
  readonly estimators: readonly EstimatorKind[];
  /** Inverse strengths of the lasso penalty, as in scikit-learn, ascending. */
  readonly cValues: readonly number[];
  /** The numbers of trees to try for a random forest, ascending. */
  readonly treeCounts: readonly number[];
  readonly folds: number;
  readonly seed: number;
}

/** The guide's settings. The guide gives no parameter grids and no seed, so we chose those. */
export const DEFAULT_TRAINING_SETTINGS: Omit<TrainingSettings, 'blacklist'> = {
  labelByCodes: false,
  minPositives: 5,
  minDocumentShare: 0.005,
  maxDocumentShare: 0.5,
  estimators: ['logit', 'forest'],
  cValues: [1, 3, 10, 30, 100, 300, 1000, 3000, 10_000],
  treeCounts: [10, 25, 50, 100],
  folds: 5,
  seed: 0,
};
