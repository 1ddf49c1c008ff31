import { ByteWriter } from '@regdata/dataset';
import { MEASURES, type SeriesQuery } from './parameters.js';
import { csvRows, industryCells } from './rows.js';
import type { Group, SummedYear } from './summed-year.js';

/** One year's rows: each group for each industry. */
export interface Block {
  readonly year: SummedYear;
  readonly groups: readonly Group[];
  /** Indexes of the industries in the year's model, or `null` for a series that is not by industry. */
  readonly industries: readonly number[] | null;
  readonly rows: number;
}

/** How a format prints the pieces of a row. Every piece but `opening` includes its leading comma. */
interface Layout {
  readonly around: readonly [first: string, between: string, last: string];
  opening(year: number): string;
  cells(cells: object): string;
  name(measure: string): string;
  closing(complete: boolean): string;
}

const LAYOUTS: Record<SeriesQuery['format'], Layout> = {
  json: {
    around: ['[', ',', ']'],
    opening: (year) => `{"year":${year}`,
    cells: (cells) => `,${JSON.stringify(cells).slice(1, -1)}`,
    name: (measure) => `,"${measure}":`,
    closing: (complete) => `,"complete":${String(complete)}}`,
  },
  csv: {
    around: ['', '', ''],
    opening: String,
    cells: (cells) => `,${csvRows(Object.keys(cells), [cells]).slice(0, -1)}`,
    name: () => ',',
    closing: (complete) => `,${String(complete)}\n`,
  },
};

/** A cache of the printed cells of each industry and group. */
const printed = { json: new WeakMap<object, Buffer>(), csv: new WeakMap<object, Buffer>() };

/** Prints the rows from `start` up to, but not including, `end`. */
export function printSeries(
  blocks: readonly Block[],
  { measure, title }: SeriesQuery,
  format: SeriesQuery['format'],
  [start, end]: readonly [number, number],
): Buffer {
  const layout = LAYOUTS[format];
  const cellsOf = <Source extends object>(source: Source, cells: (source: Source) => object): Buffer =>
    printed[format].get(source) ??
    printed[format].set(source, Buffer.from(layout.cells(cells(source)))).get(source)!;
  const [first, between, last] = layout.around.map((piece) => Buffer.from(piece));
  const measures = ([0, 1] as const)
    .filter((at) => MEASURES[at] === (measure ?? MEASURES[at]))
    .map((at) => ({ at, name: Buffer.from(layout.name(MEASURES[at])) }));
  const bytes = new ByteWriter();
  bytes.add(first!);
  let passed = 0;
  for (const { year, groups, industries, rows } of blocks) {
    const opening = Buffer.from(layout.opening(year.facts.year));
    const closing = Buffer.from(layout.closing(year.isCompleteFor(title)));
    for (let row = Math.max(start - passed, 0); row < Math.min(end - passed, rows); row++) {
      const group = groups[row % groups.length]!;
      const place = industries?.[Math.floor(row / groups.length)];
      if (passed + row > start) bytes.add(between!);
      bytes.add(opening);
      if (place !== undefined) bytes.add(cellsOf(year.facts.industries[place]!, industryCells));
      bytes.add(cellsOf(group, groupCells));
      for (const { at, name } of measures) {
        bytes.add(name);
        if (place === undefined) bytes.addWhole(group[MEASURES[at]]);
        else bytes.addMillionths(year.weighted(place, group, at));
      }
      bytes.add(closing);
    }
    passed += rows;
  }
  bytes.add(last!);
  return bytes.finish();
}

function groupCells({ names, parts, smoothedParts }: Group): object {
  return { ...names, parts, smoothed_parts: smoothedParts };
}
