import type { Source } from './edition.js';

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
  /** In order of code, each parent before its children. */
  readonly industries: readonly Industry[];
}

export interface TrainingSettings {
  /** Inverse strength of the lasso penalty, as in scikit-learn. */
  readonly c: number;
  readonly minPositives: number;
  /** Bounds on the share of trainers that hold a bigram. */
  readonly minDocumentShare: number;
  readonly maxDocumentShare: number;
  /** Industry names in everyday use, which label nothing. */
  readonly blacklist: readonly string[];
}

/** The guide's values, except `c`, which the guide tunes. */
export const DEFAULT_TRAINING_SETTINGS: Omit<TrainingSettings, 'blacklist'> = {
  c: 100,
  minPositives: 5,
  minDocumentShare: 0.005,
  maxDocumentShare: 0.5,
};

export interface TrainingRequest {
  readonly modelId: string;
  readonly rules: readonly Source[];
  readonly taxonomy: Taxonomy;
  /** `null` for the packaged list. */
  readonly taxonomySource: Source | null;
  readonly settings: TrainingSettings;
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

export interface ModelSummary {
  /** SHA-256 of the model file. */
  readonly checksum: string;
  readonly labelling: LabellingTally;
  readonly bigrams: number;
  /** The industries that could be trained, in the order of a relevance vector. */
  readonly industries: readonly Industry[];
}

/** A request ends in a model, or in the reason why its rules cannot give one. */
export type TrainingResult =
  | { readonly model: ModelSummary }
  | { readonly model: null; readonly cause: string; readonly faults: readonly SourceFault[] };

export interface SourceFault {
  readonly sourceId: string;
  readonly cause: string;
}
