import type { AgencyIndex, OmbBureau } from './agency.js';
import type { Measures, OutlinedStretch } from './analysis.js';
import type { Counts } from './counts.js';
import type { DeadLetter } from './dead-letter.js';
import type {
  Assembly,
  Batch,
  CurrentEdition,
  Edition,
  Source,
  SplitVolume,
  Volume,
  VolumeFormat,
} from './edition.js';
import { derivedId, sha256 } from './identity.js';
import type { Outcome } from './input-error.js';
import type { Cell, MeasuredBatch, Publication, PublishedFile, YearAggregate } from './publication.js';
import type { PackedRelevance } from './relevance.js';
import type { StepProgress, TrainingSize } from './status.js';
import type { TrainingRequest, TrainingResult, TrainingStage } from './training.js';

export const STORE_FORMAT_VERSION = 1;

/** Every collection of the result store and what it holds, grouped by the one service that writes it. */
export interface Collections {
  /** text-ingest: by edition id, year, model id and OMB id. */
  editions: Edition;
  currentEditions: CurrentEdition;
  trainingRequests: TrainingRequest;
  ombLists: { readonly source: Source; readonly bureaus: readonly OmbBureau[] };
  /** Uploads, by SHA-256. */
  sources: { readonly bytes: number };
  /** By {@link volumeIdOf}. */
  volumes: Volume;
  /** By {@link knownFileKey}: what a file on disk was found to be. */
  knownFiles: Volume;
  /** By {@link volumesIdOf}. */
  volumeLists: readonly Volume[];
  /** By host, in milliseconds since 1970. */
  polls: { readonly started: number; readonly succeeded: number };
  /** By year and title: what was fetched, and the listing at that time. */
  polledTitles: { readonly listing: string; readonly volumeIds: readonly string[] };
  /** By year: the last edition whose `edition.sealed` was sent. */
  sealedYears: { readonly editionId: string };
  /** By model id, once `training.requested` was sent. A request itself is too large to list. */
  requestedModels: { readonly modelId: string };
  /** By their id. */
  deadLetters: { readonly letter: DeadLetter; readonly state: 'open' | 'replayed' | 'discarded' };

  /** part-splitter: by {@link splitIdOf}, content, batch id and edition id. */
  splits: Outcome<SplitVolume>;
  agencyIndexes: AgencyIndex;
  batches: Batch;
  assemblies: Assembly;
  /** The editions for which every `parts.ready` has been sent. */
  announcedEditions: true;
  /** By {@link outlineKey}. They are made only for editions of sections or subparts. */
  outlines: readonly OutlinedStretch[];
  /** The causes in `splits` again, so that status need not read every split. */
  splitFaults: { readonly cause: string };

  /** metadata: the first two by {@link countsKey}, and by batch id. */
  counts: Counts;
  measures: Measures;
  measuredBatches: MeasuredBatch;

  /** trainer: by model id, and by model id and step. */
  trainingResults: TrainingResult;
  trainingSteps: { readonly result: unknown };
  trainingProgress: StepProgress;
  /** By model id, once the training's plan and counts are stored. */
  trainingSizes: TrainingSize;
  /** By {@link stageKey}. A stage is announced once every `fit.requested` of it has been sent. */
  trainingStages: TrainingStage;
  announcedStages: true;

  /** classifier: by {@link relevanceKey} and batch id. */
  relevance: PackedRelevance;
  classifiedBatches: { readonly modelId: string };

  /** aggregator: by edition id. */
  aggregates: YearAggregate;

  /** publisher: by year. */
  publications: Publication;
  /** The last publication whose `year.published` was sent, and when. */
  announcedYears: { readonly year: number; readonly sequence: number; readonly time: string };
  /** By revision, so that links outlive it. */
  revisions: { readonly year: number; readonly files: readonly PublishedFile[] };
  /** By {@link announcementKey}: every publication, for subscribers who were away. */
  announcements: { readonly publication: Publication; readonly time: string };

  /** The publisher, or any process that serves its API. By revision, once the index's blobs are stored. */
  yearIndexes: { readonly cells: readonly Cell[] };
  /** By the revision of the whole dataset: the years that it stands for. */
  releases: readonly Publication[];
}

export type CollectionName = keyof Collections;

/**
 * Raise it to identify, split and attribute volumes again, and yet keep models and counts, as raising the method's
 * version would not.
 */
export const READER_VERSION = 3;
/** Editions from before they noted their version were read by this one. */
export const EARLIER_READER_VERSION = 2;

export function volumesIdOf(volumes: readonly Volume[]): string {
  return derivedId('volumes', volumes);
}

export function splitIdOf(
  sourceId: string,
  volume: { format: VolumeFormat; title: number },
  version = READER_VERSION,
): string {
  return derivedId('split', [sourceId, volume.format, volume.title, version]);
}

export function splitIdsOf(volumes: readonly Volume[], version?: number): string[] {
  return volumes.map((volume) => splitIdOf(volume.source.id, volume, version));
}

/** Those that an edition was made from, which may be an earlier release's. */
export function splitIdsOfEdition({ volumes, readerVersion = EARLIER_READER_VERSION }: Edition): string[] {
  return splitIdsOf(volumes, readerVersion);
}

/** Names a submitted volume. Clients keep it, so unlike a derived id it outlasts a change of method. */
export function volumeIdOf({ source, year, yearFrom, format, title, volume }: Volume): string {
  return sha256(JSON.stringify([source.id, source.name, year, yearFrom, format, title, volume]));
}

/** With the year and title that it was supplied under, if any. */
export function knownFileKey(stamp: string, name: string, year?: number, title?: number): string {
  return derivedId('known file', [stamp, name, year, title, READER_VERSION]);
}

/** A later reader can find other sections in the same text. */
export function outlineKey(segmentId: string): string {
  return `${segmentId}-${READER_VERSION}`;
}

export function countsKey(terms: readonly string[], textId: string): string {
  // An earlier release told the two apostrophes apart, so its counts of such terms are not used.
  return derivedId('counts', [terms, textId, ...(terms.some((term) => /['’]/.test(term)) ? ["'’"] : [])]);
}

export function relevanceKey(modelId: string, textId: string): string {
  return `${modelId}-${textId}`;
}

export function stageKey(modelId: string, stage: number): string {
  return `${modelId}-${stage}`;
}

export function announcementKey(year: number, sequence: number): string {
  return `${year}-${sequence}`;
}

/** Keys in the blob store. They are prefixed and URL-safe, because S3 listings alter other keys. */
export const blobKeys = {
  source: (sourceId: string): string => `sources/sha256-${sourceId}`,
  pack: (packId: string): string => `packs/sha256-${packId}`,
  scannedPage: (sourceId: string, page: number): string => `pages/sha256-${sourceId}/page-${page + 1}.json`,
  /** A page as its PDF's own text gives it. */
  typesetPage: (sourceId: string, page: number): string => `pages/sha256-${sourceId}/text-${page + 1}.json`,
  model: (modelId: string): string => `models/model-${modelId}.jsonl.gz`,
  /** A model as a classifier holds it. Without them it takes longer to load, and nothing is lost. */
  modelTables: (modelId: string): string => `models/tables-${modelId}.bin`,
  modelReport: (modelId: string): string => `models/report-${modelId}.html`,
  /** What trainers share while a model is trained. Nothing reads it afterwards. */
  trainingFile: (modelId: string, name: string): string => `trainings/model-${modelId}/${name}`,
  industrySums: (revision: string): string => `indexes/revision-${revision}/sums.f64`,
  relevanceMatrix: (revision: string): string => `indexes/revision-${revision}/relevance.u32`,
  datasetFile: (year: number, revision: string, name: string): string =>
    `datasets/year-${year}/revision-${revision}/${name}`,
};
