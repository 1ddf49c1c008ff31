import type { Analysis } from './analysis.js';
import type { Counts } from './counts.js';
import { compareText } from './identity.js';
import type { FileFault } from './input-error.js';
import type { Part, PartPiece } from './part.js';

/** A file as it was supplied. */
export interface Source {
  /** SHA-256 of its bytes. */
  readonly id: string;
  /** Without folders, so that results do not depend on where it lay. */
  readonly name: string;
  readonly bytes: number;
}

/** In order of preference, where two files hold the same part. */
export const VOLUME_FORMATS = ['gpo-text', 'annual-xml', 'part-xml', 'ecfr-xml', 'ocr-text', 'scan'] as const;
export type VolumeFormat = (typeof VOLUME_FORMATS)[number];

/** Whether the text comes from printed pages, by OCR. */
export function isPrinted(format: VolumeFormat): boolean {
  return format === 'ocr-text' || format === 'scan';
}

/** The Panama Canal's title has been reserved since 2005, so the eCFR and new editions lack it. */
export const RESERVED_TITLE = 35;

export const FIRST_EDITION_YEAR = 1938;
export const LAST_EDITION_YEAR = 2099;

export interface VolumeIdentity {
  readonly format: VolumeFormat;
  readonly year: number;
  readonly yearFrom: 'option' | 'file name' | 'content';
  readonly title: number;
  readonly volume: number | null;
  /** What the cover says the volume holds, such as "Parts 1 to 99". */
  readonly scope: string | null;
  /** Set where its cover, its headings and its name do not all give the same title. */
  readonly titleDoubt?: string;
  /** Set where `year` was given for it, and its name or its metadata has an edition year too. */
  readonly ownYear?: number;
  /** Set for a file that has only some parts of a volume. */
  readonly isFragment?: true;
}

export interface Volume extends VolumeIdentity {
  readonly source: Source;
}

/** A file left out of a build, with as much of its place as is known. */
export interface UnreadFile extends FileFault {
  readonly year: number | null;
  readonly title: number | null;
  readonly volume: number | null;
}

/** Something about a part that a reader had to settle and that a user may want to check. */
export interface PartNote {
  readonly part: string;
  readonly detail: string;
}

/** Something that a volume's check of itself found. */
export interface VolumeRemark {
  readonly status: 'disagreement' | 'uncounted';
  readonly part?: string;
  readonly detail: string;
  /** Of the text at stake, by the guide's terms. Absent where that is the whole part, or the whole volume. */
  readonly counts?: Counts;
}

export interface SplitVolume {
  readonly pieces: readonly PartPiece[];
  readonly notes: readonly PartNote[];
  /** Older stores lack them. */
  readonly remarks?: readonly VolumeRemark[];
  readonly agencyIndexId: string | null;
}

/** A year and all that its dataset depends on. It never changes: a new declaration is a new edition. */
export interface Edition {
  readonly id: string;
  readonly year: number;
  readonly volumes: readonly Volume[];
  readonly unread: readonly UnreadFile[];
  /** Other years' volumes whose agency tables stand in where this year's are silent, nearest first. */
  readonly lenders: readonly { readonly year: number; readonly splitIds: readonly string[] }[];
  readonly modelId: string | null;
  readonly ombId: string | null;
  /** `null` when the year is to stay as its volumes have it. Editions from before smoothing lack it. */
  readonly smoothing?: Smoothing | null;
  /** The titles whose source format is not that of the year before. */
  readonly formatChanges?: readonly CoverageRow[];
  /** Absent where it is the guide's. */
  readonly analysis?: Analysis;
  /** Which version of the readers it was declared for. Older editions lack it. */
  readonly readerVersion?: number;
}

/** What a year is compared with. Each list of volumes is stored once, as several editions name it. */
export interface Smoothing {
  /** The consecutive years around the edition's own, in order, without it. */
  readonly neighbours: readonly { readonly year: number; readonly volumesId: string }[];
  /** The eCFR, if the last of those years is the newest. */
  readonly ecfrId: string | null;
}

/** The edition that stands for a year now. */
export interface CurrentEdition {
  readonly year: number;
  readonly editionId: string;
  /** The other years whose volumes it waits for: those that lend agency tables, and its neighbours. */
  readonly lenderYears: readonly number[];
  readonly modelId: string | null;
}

/** Consecutive parts of an edition, a few MB in all: the unit of work for counting and classifying. */
export interface Batch {
  readonly id: string;
  readonly parts: readonly Part[];
}

export type CoverageStatus =
  | 'read'
  | 'duplicate'
  | 'unread'
  | 'missing'
  | 'note'
  | 'no_agency'
  | 'no_agency_id'
  | 'unconfirmed'
  | 'format_change'
  | 'disagreement'
  | 'uncounted'
  | 'not_in_force';

export interface CoverageRow {
  readonly status: CoverageStatus;
  readonly title?: number | null;
  readonly volume?: number | null;
  readonly part?: string;
  readonly file?: string;
  readonly format?: VolumeFormat;
  readonly agency?: string;
  readonly detail: string;
  /** What is at stake, by the guide's terms. */
  readonly words?: number;
  readonly restrictions?: number;
}

/** An edition once every volume is split. */
export interface Assembly {
  /** In the order of the dataset's rows. */
  readonly batchIds: readonly string[];
  /** In order of authority. */
  readonly agencyIndexes: readonly { readonly year: number; readonly id: string }[];
  readonly coverage: readonly CoverageRow[];
}

/** Equal for editions whose files can be joined into one dataset. */
export function datasetKindOf({ modelId, ombId, analysis }: Edition): string {
  return JSON.stringify([modelId, ombId, analysis?.terms, analysis?.unit, analysis?.measures]);
}

export function compareSources(a: Source, b: Source): number {
  return compareText(a.name, b.name) || compareText(a.id, b.id);
}
