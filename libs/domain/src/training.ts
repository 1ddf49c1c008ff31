import type { Source } from './edition.js';
import type { ModelSummary } from './model-summary.js';
import type { Taxonomy } from './taxonomy.js';
import type { TrainingSettings } from './training-settings.js';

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
