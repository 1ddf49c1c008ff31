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

/**
 * Part of a trained model's id. Raise it when a change makes the same rules give a different model but leaves all other
 * stored results valid.
 */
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
  /** The label codes, by document id. A document with no codes is a negative for every category. */
  readonly codes: Readonly<Record<string, readonly string[]>>;
}

/** A request either to train a model on rules, or to load a trained model from its file. */
export type TrainingRequest = TrainingFromRules | { readonly modelFile: Source };

/** The result of a request: a model, or the reason why its inputs cannot produce one. */
export type TrainingResult =
  | {
      readonly model: ModelSummary;
      /** SHA-256 of the model file. */
      readonly checksum: string;
      /**
       * SHA-256 of the decompressed model file. Unlike `checksum`, it is the same with every build of zlib. Some stored
       * results lack it.
       */
      readonly contentChecksum?: string;
    }
  | { readonly model: null; readonly cause: string; readonly faults: readonly SourceFault[] };

/**
 * A unit of training work. One thread of any instance of the trainer service runs it, and its result is stored. Label
 * sets are given by their index, and `c` is the last value of C to fit.
 */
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
  /**
   * Estimates of work for progress reports, in units of one cross-validation fit: the work of each fit in this stage,
   * of all earlier stages, and of the stages expected later.
   */
  readonly effort: number;
  readonly effortBefore: number;
  readonly effortAfter: number;
}

export interface SourceFault {
  readonly sourceId: string;
  readonly cause: string;
}
