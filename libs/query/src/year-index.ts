import { type Cell, type MeasuredPart, addMeasures, restrictionsOf } from '@regdata/domain';

/** A text that a year counts: a part's, or the part's own where smoothing has put another in its place. */
export interface Entry extends Omit<MeasuredPart, 'repair'> {
  readonly basis: Cell['basis'];
  /** The year whose text stands in. */
  readonly smoothedFrom: number | null;
}

/** What makes every series quick, and one industry's relevance a single read. */
export interface YearIndex {
  readonly cells: readonly Cell[];
  /** By industry and then cell: relevance × restrictions and relevance × words, in millionths. */
  readonly sums: Float64Array;
  /** By industry and then entry, in millionths. */
  readonly relevance: Uint32Array;
}

/** Stored indexes rely on this order. */
export function entriesOf(parts: readonly MeasuredPart[]): Entry[] {
  return parts.flatMap(({ repair, ...part }): Entry[] => {
    if (!repair) return [{ ...part, basis: 'both', smoothedFrom: null }];
    const standIn: Entry = { ...part, basis: 'smoothed', smoothedFrom: repair.fromYear };
    return repair.raw ? [standIn, { ...part, ...repair.raw, basis: 'raw', smoothedFrom: null }] : [standIn];
  });
}

export function countsIn({ basis }: Pick<Cell, 'basis'>, smoothed: boolean): boolean {
  return basis !== (smoothed ? 'raw' : 'smoothed');
}

/** `vectors` gives each entry's relevance to the model's industries, in order. It is empty without a model. */
export async function indexYear(
  entries: readonly Entry[],
  industries: number,
  vectors: AsyncIterable<Uint32Array> | Iterable<Uint32Array>,
): Promise<YearIndex> {
  const { cells, cellOfEntry } = cellsOf(entries);
  const sums = new Float64Array(industries * cells.length * 2);
  const relevance = new Uint32Array(industries * entries.length);
  let entry = 0;
  for await (const vector of vectors) {
    const { counts } = entries[entry]!;
    const restrictions = restrictionsOf(counts);
    for (let industry = 0; industry < industries; industry++) {
      const millionths = (relevance[industry * entries.length + entry] = vector[industry]!);
      const at = 2 * (industry * cells.length + cellOfEntry[entry]!);
      sums[at]! += millionths * restrictions;
      sums[at + 1]! += millionths * counts.words;
    }
    entry++;
  }
  return { cells, sums, relevance };
}

/** In the order of their last parts, because `agency_extract.csv` gives an agency the ids of its last part. */
function cellsOf(entries: readonly Entry[]): { cells: Cell[]; cellOfEntry: number[] } {
  const cells = new Map<string, Cell>();
  const keys = entries.map(
    ({ title, agency, agencyId, department, departmentId, basis, counts, measures }) => {
      const place = { title, agency, agencyId, department, departmentId, basis };
      const key = JSON.stringify(place);
      const { parts = 0, words = 0, restrictions = 0, measures: sums } = cells.get(key) ?? {};
      cells.delete(key);
      cells.set(key, {
        ...place,
        parts: parts + 1,
        words: words + counts.words,
        restrictions: restrictions + restrictionsOf(counts),
        ...(measures && { measures: sums ? addMeasures(sums, measures) : measures }),
      });
      return key;
    },
  );
  const places = new Map([...cells.keys()].map((key, at) => [key, at]));
  return { cells: [...cells.values()], cellOfEntry: keys.map((key) => places.get(key)!) };
}
