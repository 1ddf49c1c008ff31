import type { Source } from './edition.js';
import type { EstimatorKind, ModelSummary } from './model-summary.js';

export const NAICS_LEVELS: readonly number[] = [2, 3, 4, 5, 6];

export interface Industry {
  readonly code: string;
  readonly name: string;
  readonly level: number;
  readonly parent: string | null;
}

export interface Taxonomy {
  /** Such as `2007`; `null` when the list does not say. */
  readonly vintage: string | null;
  /** True for a user's own categories, whose levels count from 1. */
  readonly isCustom?: true;
  /** Each parent before its children. NAICS is in order of code. */
  readonly industries: readonly Industry[];
}

export interface TrainingSettings {
  /** Industry names in everyday use, which label nothing. */
  readonly blacklist: readonly string[];
  /** Whether the NAICS codes that a rule cites label it too. The guide uses names alone. */
  readonly labelByCodes: boolean;
  readonly minPositives: number;
  /** Bounds on the share of trainers that hold a bigram. */
  readonly minDocumentShare: number;
  readonly maxDocumentShare: number;
  /** The kinds of model that compete at each level. */
  readonly estimators: readonly EstimatorKind[];
  /** Inverse strengths of the lasso penalty, as in scikit-learn, ascending. */
  readonly cValues: readonly number[];
  /** Sizes of forest, ascending. */
  readonly treeCounts: readonly number[];
  readonly folds: number;
  readonly seed: number;
}

/** The guide's values. It gives no grids and no seed, so those are ours. */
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

/** Part of a trained model's id. Raise it when the same rules give another model, and all else that is stored still holds. */
export const TRAINING_VERSION = 2;

export interface TrainingFromRules {
  readonly rules: readonly Source[];
  readonly taxonomy: Taxonomy;
  /** `null` for the packaged list. */
  readonly taxonomySource: Source | null;
  readonly settings: TrainingSettings;
  /** When set, `rules` are any documents, and these are their labels. */
  readonly labelling?: GivenLabels;
}

export interface GivenLabels {
  /** The file that they came from, if any. */
  readonly source: Source | null;
  /** By the document's id. One with none is a negative for every category. */
  readonly codes: Readonly<Record<string, readonly string[]>>;
}

/** A model is trained on rules, or taken from the file of one that was. */
export type TrainingRequest = TrainingFromRules | { readonly modelFile: Source };

/** A request ends in a model, or in the reason why its inputs cannot give one. */
export type TrainingResult =
  | {
      readonly model: ModelSummary;
      /** SHA-256 of the model file. */
      readonly checksum: string;
      /** Of the file unzipped, which unlike the other is the same with every build of zlib. Older stores lack it. */
      readonly contentChecksum?: string;
    }
  | { readonly model: null; readonly cause: string; readonly faults: readonly SourceFault[] };

/** Work that one thread of any trainer does, and whose result is stored. Label sets are given by their index, and `c` is the last value of C to fit. */
export type Fit =
  | { readonly job: 'scoreLogits'; readonly labelSets: readonly number[]; readonly c?: number }
  | { readonly job: 'scoreForests'; readonly level: number; readonly treeCounts: readonly number[] }
  | { readonly job: 'fitLogits'; readonly labelSets: readonly number[]; readonly c: number }
  | { readonly job: 'fitForest'; readonly level: number; readonly trees: number };

/** Fits on the same documents, which can run in any order. The next stage begins when they have all ended. */
export interface TrainingStage {
  readonly name: string;
  /** The fold that is held out, if any. */
  readonly fold: number | null;
  readonly fits: readonly Fit[];
  /** For progress, in fits of cross-validation: each fit of this stage, all earlier stages, and those expected later. */
  readonly effort: number;
  readonly effortBefore: number;
  readonly effortAfter: number;
}

export interface SourceFault {
  readonly sourceId: string;
  readonly cause: string;
}
