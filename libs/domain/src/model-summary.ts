import type { BuiltinCard } from './builtin-model.js';
import type { CalibrationBin } from './evaluation.js';
import type { Industry } from './taxonomy.js';
import type { EstimatorKind, TrainingSettings } from './training-settings.js';

/** The six metrics of the guide's table 1, in its order. */
export const METRICS = ['f1', 'precision', 'recall', 'accuracy', 'roc_auc', 'roc_auc_binary'] as const;
export type Metric = (typeof METRICS)[number];

export function byMetric<Value>(valueOf: (metric: Metric) => Value): Record<Metric, Value> {
  return Object.fromEntries(METRICS.map((metric) => [metric, valueOf(metric)])) as Record<Metric, Value>;
}

/** The mean and standard deviation of a metric over the folds of cross-validation. */
export interface Spread {
  readonly mean: number;
  readonly deviation: number;
}

export interface IndustryScores {
  /**
   * The number of folds whose held-out documents include both positives and negatives of the industry. Only those folds
   * can score it, so 0 means that nothing was measured.
   */
  readonly folds: number;
  readonly raw: Record<Metric, Spread>;
  readonly normalised: Record<Metric, Spread>;
  /** F1 with the matched names removed from the held-out documents. A built-in model matches no names, and has none. */
  readonly maskedF1?: Spread;
  readonly passesFilter: boolean;
}

export interface TrainedIndustry extends Industry {
  readonly positives: number;
  readonly scores: IndustryScores;
}

export interface UntrainedIndustry extends Industry {
  readonly positives: number;
  readonly reason: string;
}

export interface Configuration {
  readonly kind: EstimatorKind;
  /** C for a logit, the number of trees for a forest. */
  readonly parameter: number;
}

export interface LevelSummary {
  readonly level: number;
  readonly chosen: Configuration;
  /** Each configuration tried, with its F1 averaged over the level's industries. */
  readonly candidates: readonly (Configuration & { readonly f1: Spread })[];
  readonly calibration: readonly CalibrationBin[];
}

/** How many rules each step of labelling left out. */
export interface LabellingTally {
  readonly read: number;
  readonly duplicates: number;
  readonly excludedAgencies: number;
  readonly unmatched: number;
  readonly tooManyNames: number;
  readonly trainers: number;
}

/** A name, or a cited code, that produced labels. */
export interface NameUse {
  readonly name: string;
  /** The codes of the industries that have this name. */
  readonly codes: readonly string[];
  readonly trainers: number;
}

/** The fields that trained and built-in models share. */
interface CommonSummary {
  readonly vintage: string | null;
  /** True when its classes are a user's categories, not NAICS. */
  readonly isCustom?: true;
  /** SHA-256 over the trainers' texts and labels. */
  readonly trainingSetChecksum: string;
  /** The names that produced labels, the most used first. */
  readonly names: readonly NameUse[];
  /** In the order of a relevance vector. */
  readonly industries: readonly TrainedIndustry[];
  readonly untrained: readonly UntrainedIndustry[];
}

/** A model that `regdata train` made by the guide's method. */
export interface GuideSummary extends CommonSummary {
  readonly builtin?: undefined;
  readonly settings: TrainingSettings;
  /** True when its trainers came with their labels. */
  readonly hasGivenLabels?: true;
  readonly labelling: LabellingTally;
  readonly bigrams: number;
  readonly levels: readonly LevelSummary[];
}

/** A model that comes with the package. Its method is ours, not the guide's. */
export interface BuiltinSummary extends CommonSummary {
  readonly builtin: BuiltinCard;
}

/** Everything about a model except its weights. */
export type ModelSummary = GuideSummary | BuiltinSummary;
