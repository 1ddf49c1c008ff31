import {
  type Edition,
  InputError,
  type UnreadFile,
  type Volume,
  analysisOf,
  isSameAnalysis,
} from '@regdata/domain';
import type { EditionDeclaration } from './editions.js';

/** Volumes to add to the stored years. Everything that it does not name stays as it is. */
export interface Addition {
  readonly volumes: readonly Volume[];
  readonly unread: readonly UnreadFile[];
  /** Titles of the eCFR. Each replaces the stored title of the same number. */
  readonly ecfr?: readonly Volume[];
  /** Whether the years of `volumes` lose all their stored volumes, and not only those that are supplied again. */
  readonly replaceYears?: boolean | undefined;
}

export type SeriesInputs = Required<Pick<EditionDeclaration, 'volumes' | 'unread' | 'ecfr'>>;
export type SeriesSettings = Pick<EditionDeclaration, 'modelId' | 'ombId' | 'analysis' | 'smooth'>;

/** The inputs that one build of the stored years and the addition together would be given. */
export function withAddition(stored: SeriesInputs, addition: Addition): SeriesInputs {
  const { volumes: added, unread: failed, ecfr = [] } = addition;
  const replacedYears = new Set(addition.replaceYears ? added.map(({ year }) => year) : []);
  const replacedKeys = new Set(added.map(volumeKey));
  const volumes = [
    ...stored.volumes.filter(
      (volume) => !replacedYears.has(volume.year) && !replacedKeys.has(volumeKey(volume)),
    ),
    ...added,
  ];
  // A file that failed is forgotten once its volume is supplied, and listed only once if it fails again.
  const triedAgain = new Set([
    ...added.map(({ year, source }) => fileKey(year, source.name)),
    ...failed.map(({ year, name }) => fileKey(year, name)),
  ]);
  const stillUnread = stored.unread.filter(
    ({ year, name, title, volume }) =>
      !replacedYears.has(year!) &&
      !triedAgain.has(fileKey(year, name)) &&
      !replacedKeys.has(placeKey(year, title, volume)),
  );
  const newest = volumes.reduce((latest, { year }) => Math.max(latest, year), 0);
  const keptEcfr = stored.ecfr.filter(({ title }) => !ecfr.some((other) => other.title === title));
  return {
    volumes,
    unread: [...stillUnread, ...failed],
    // A build files the eCFR under its newest year.
    ecfr: [...keptEcfr, ...ecfr].map((title) => ({ ...title, year: newest })),
  };
}

/**
 * Two files are the same volume if they have the same key. Its number identifies a whole volume, in any format. A fragment, or
 * a volume with no number, is known only by its file's name and its title, since names such as "full.xml" can repeat.
 */
function volumeKey({ year, title, volume, isFragment, format, source }: Volume): string {
  if (volume !== null && !isFragment) return placeKey(year, title, volume);
  return format === 'ecfr-xml' ? `${year} all of ${title}` : `${fileKey(year, source.name)} of ${title}`;
}

function placeKey(year: number | null, title: number | null, volume: number | null): string {
  return JSON.stringify([year, title, volume]);
}

function fileKey(year: number | null, name: string): string {
  return JSON.stringify([year, name]);
}

export function settingsOf(edition: Edition | undefined): SeriesSettings {
  return {
    modelId: edition?.modelId ?? null,
    ombId: edition?.ombId ?? null,
    analysis: edition?.analysis,
    smooth: edition?.smoothing !== null,
  };
}

export function haveSameSettings(a: Edition, b: Edition): boolean {
  return differences(settingsOf(a), settingsOf(b)).length === 0;
}

/**
 * The settings of the stored years, which an addition keeps. It throws if they disagree, since any choice would change
 * some year's numbers unasked. A year that is added to may lack a model, an OMB list or an analysis: it then gets that
 * of the others, which puts right a year that was built by itself.
 */
export function sharedSettings(stored: readonly Edition[], addedYears: ReadonlySet<number>): SeriesSettings {
  const reference = stored.findLast(({ year }) => !addedYears.has(year)) ?? stored.at(-1);
  const shared = settingsOf(reference);
  for (const edition of stored) {
    const own = settingsOf(edition);
    const filled = {
      ...own,
      modelId: own.modelId ?? shared.modelId,
      ombId: own.ombId ?? shared.ombId,
      analysis: own.analysis ?? shared.analysis,
    };
    const differing = differences(addedYears.has(edition.year) ? filled : own, shared);
    if (differing.length > 0)
      throw new InputError(
        `The stored years ${edition.year} and ${reference!.year} differ in their ${differing.join(' and ')}, so they are not one series, and nothing was added. Give all years the same settings first: "regdata build --model MODEL --out DIR", with no --cfr, does that.`,
      );
  }
  return shared;
}

function differences(a: SeriesSettings, b: SeriesSettings): string[] {
  const checks: [string, boolean][] = [
    ['model', a.modelId === b.modelId],
    ['OMB list', a.ombId === b.ombId],
    ['terms, unit or measures', isSameAnalysis(analysisOf(a), analysisOf(b))],
    ['smoothing', a.smooth === b.smooth],
  ];
  return checks.flatMap(([name, isSame]) => (isSame ? [] : name));
}
