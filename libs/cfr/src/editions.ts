import {
  type Batch,
  type Edition,
  type Part,
  type UnreadFile,
  type Volume,
  bytesOf,
  compareSources,
  compareText,
  derivedId,
  splitIdOf,
} from '@regdata/domain';

/** Further editions would seldom know a part that these do not, and each makes the year wait for it. */
const MOST_LENDERS = 3;
const BATCH_BYTES = 4 << 20;

export interface EditionDeclaration extends Pick<Edition, 'modelId' | 'ombId'> {
  readonly volumes: readonly Volume[];
  readonly unread: readonly UnreadFile[];
}

/** Groups volumes into editions, by year. The result does not depend on the order of the input. */
export function declareEditions({ volumes, unread, modelId, ombId }: EditionDeclaration): Edition[] {
  const sorted = volumes.toSorted((a, b) => a.year - b.year || compareSources(a.source, b.source));
  // Only whole annual volumes have finding aids.
  const whole = sorted.filter(({ format }) => format === 'annual-xml' || format === 'gpo-text');
  const tables = yearsOf(whole).map((year) => ({
    year,
    splitIds: whole
      .filter((volume) => volume.year === year)
      .map((volume) => splitIdOf(volume.source.id, volume)),
  }));
  return yearsOf(sorted).map((year) => {
    const edition = {
      year,
      volumes: sorted.filter((volume) => volume.year === year),
      unread: unread.filter((file) => file.year === year).sort((a, b) => compareText(a.name, b.name)),
      lenders: tables
        .filter((lender) => lender.year !== year)
        .sort((a, b) => Math.abs(a.year - year) - Math.abs(b.year - year) || a.year - b.year)
        .slice(0, MOST_LENDERS),
      modelId,
      ombId,
    };
    return { id: derivedId('edition', edition), ...edition };
  });
}

/** What stored editions hold, to declare them again with another model. The latest OMB list among them serves all. */
export function contentsOf(editions: readonly Edition[]): Omit<EditionDeclaration, 'modelId'> {
  return {
    volumes: editions.flatMap(({ volumes }) => volumes),
    unread: editions.flatMap(({ unread }) => unread),
    ombId: editions.findLast(({ ombId }) => ombId !== null)?.ombId ?? null,
  };
}

function yearsOf(volumes: readonly Volume[]): number[] {
  return [...new Set(volumes.map(({ year }) => year))];
}

/** Cuts an edition's parts into batches, in order. One with no parts has an empty batch, so that it is published. */
export function batchesOf(editionId: string, parts: readonly Part[]): Batch[] {
  const batches: Part[][] = [[]];
  let bytes = 0;
  for (const part of parts) {
    if (bytes >= BATCH_BYTES) {
      batches.push([]);
      bytes = 0;
    }
    batches.at(-1)!.push(part);
    bytes += bytesOf([part]);
  }
  return batches.map((batchParts, ordinal) => ({
    id: derivedId('batch', [editionId, ordinal]),
    parts: batchParts,
  }));
}
