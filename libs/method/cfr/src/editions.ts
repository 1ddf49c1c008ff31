import {
  type Analysis,
  type Assembly,
  type Batch,
  DEFAULT_ANALYSIS,
  type Edition,
  InputError,
  type Part,
  READER_VERSION,
  type Smoothing,
  type UnreadFile,
  type Volume,
  analysisOf,
  bytesOf,
  compareSources,
  compareText,
  derivedId,
  isSameAnalysis,
  sha256,
  splitIdsOf,
  volumesIdOf,
} from '@regdata/domain';
import { formatChanges } from './format-changes.js';
import { LONGEST_RUN } from './smoothing/part-series.js';

/** Further editions would seldom know a part that these do not, and each makes the year wait for it. */
const MAX_LENDERS = 3;
const BATCH_BYTES = 4 << 20;
/** Sections are short, and each has a row for every industry. */
const MAX_BATCH_ROWS = 1000;

export interface EditionDeclaration extends Pick<Edition, 'modelId' | 'ombId'> {
  readonly volumes: readonly Volume[];
  readonly unread: readonly UnreadFile[];
  /** True unless it is given. */
  readonly smooth?: boolean;
  /** Whether to refuse volumes that disagree with themselves. It is no part of an edition. */
  readonly strict?: boolean | undefined;
  /** Titles of the eCFR, as the later neighbour of the newest year. They are no year of the dataset. */
  readonly ecfr?: readonly Volume[];
  /** The guide's, where it is not given. */
  readonly analysis?: Partial<Analysis> | undefined;
}

/** Groups volumes into editions, by year. The result does not depend on the order of the input. */
export function declareEditions(declaration: EditionDeclaration): Edition[] {
  const { volumes, unread, modelId, ombId, smooth = true, ecfr = [] } = declaration;
  const analysis = analysisOf(declaration);
  const sorted = inOrder(volumes);
  refuseMixedYears(sorted);
  const volumesIds = new Map(
    yearsOf(sorted).map((year) => [year, volumesIdOf(sorted.filter((volume) => volume.year === year))]),
  );
  const ecfrId = ecfr.length > 0 ? volumesIdOf(inOrder(ecfr)) : null;
  // Only whole annual volumes have finding aids.
  const whole = sorted.filter(({ format }) => format === 'annual-xml' || format === 'gpo-text');
  const tables = yearsOf(whole).map((year) => ({
    year,
    splitIds: splitIdsOf(whole.filter((volume) => volume.year === year)),
  }));
  return yearsOf(sorted).map((year) => {
    const edition = {
      year,
      volumes: sorted.filter((volume) => volume.year === year),
      unread: unread.filter((file) => file.year === year).sort((a, b) => compareText(a.name, b.name)),
      lenders: tables
        .filter((lender) => lender.year !== year)
        .sort((a, b) => Math.abs(a.year - year) - Math.abs(b.year - year) || a.year - b.year)
        .slice(0, MAX_LENDERS),
      modelId,
      ombId,
      smoothing: smooth ? smoothingOf(year, volumesIds, ecfrId) : null,
      formatChanges: formatChanges(year, sorted),
      ...(!isSameAnalysis(analysis, DEFAULT_ANALYSIS) && { analysis }),
      readerVersion: READER_VERSION,
    };
    return { id: derivedId('edition', edition), ...edition };
  });
}

/** One year given for files of several would publish the text of one year as that of another. */
function refuseMixedYears(volumes: readonly Volume[]): void {
  const firsts = new Map<number, Volume>();
  for (const volume of volumes.filter(({ ownYear }) => ownYear !== undefined)) {
    const first = firsts.get(volume.year) ?? volume;
    firsts.set(volume.year, first);
    if (first.ownYear !== volume.ownYear)
      throw new InputError(
        `${first.source.name} is of ${first.ownYear!} and ${volume.source.name} is of ${volume.ownYear!}, but both were given as ${volume.year}. Leave out --year, or supply the files of one year.`,
      );
  }
}

export function inOrder(volumes: readonly Volume[]): Volume[] {
  return volumes.toSorted((a, b) => a.year - b.year || compareSources(a.source, b.source));
}

/** Nothing is carried across a year that was not supplied. */
function smoothingOf(
  year: number,
  volumesIds: ReadonlyMap<number, string>,
  ecfrId: string | null,
): Smoothing {
  let [first, last] = [year, year];
  while (first > year - LONGEST_RUN && volumesIds.has(first - 1)) first--;
  while (last < year + LONGEST_RUN && volumesIds.has(last + 1)) last++;
  return {
    neighbours: [...volumesIds].flatMap(([other, volumesId]) =>
      other >= first && other <= last && other !== year ? { year: other, volumesId } : [],
    ),
    ecfrId: last === Math.max(...volumesIds.keys()) && last < year + LONGEST_RUN ? ecfrId : null,
  };
}

/** What stored editions hold, to declare them again with another model. The latest OMB list among them serves all. */
export function contentsOf(
  editions: readonly Edition[],
): Pick<EditionDeclaration, 'volumes' | 'unread' | 'ombId'> {
  return {
    volumes: editions.flatMap(({ volumes }) => volumes),
    unread: editions.flatMap(({ unread }) => unread),
    ombId: editions.findLast(({ ombId }) => ombId !== null)?.ombId ?? null,
  };
}

function yearsOf(volumes: readonly Volume[]): number[] {
  return [...new Set(volumes.map(({ year }) => year))];
}

/**
 * Cuts an edition's parts into batches, in order. One with no parts has an empty batch, so that it is published. A batch's
 * id covers just what its results depend on, so an edition that replaces another shares those that have not changed.
 */
export function batchesOf(
  edition: Edition,
  agencyIndexes: Assembly['agencyIndexes'],
  parts: readonly Part[],
): Batch[] {
  const setting = derivedId('setting', [
    edition.year,
    edition.modelId,
    edition.ombId,
    analysisOf(edition),
    agencyIndexes,
    READER_VERSION,
  ]);
  const batches: Part[][] = [[]];
  let bytes = 0;
  for (const part of parts) {
    if (bytes >= BATCH_BYTES || batches.at(-1)!.length === MAX_BATCH_ROWS) {
      batches.push([]);
      bytes = 0;
    }
    batches.at(-1)!.push(part);
    bytes += bytesOf([part]);
  }
  return batches.map((batchParts) => ({
    id: sha256(setting + JSON.stringify(batchParts)),
    parts: batchParts,
  }));
}
