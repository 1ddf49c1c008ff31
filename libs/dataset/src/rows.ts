import {
  type AgencyTotal,
  type Attribution,
  type Counts,
  type CoverageRow,
  type IndustryTotal,
  type MeasuredPart,
  type PartRef,
  type TrainedIndustry,
  restrictionsOf,
} from '@regdata/domain';
import { writeRelevance } from './byte-writer.js';
import { type Cell, csvLines, formatMillionths } from './csv.js';
import { measureValues } from './measures.js';
import type { IndustrySelection } from './tables.js';

/** An industry and its place in a relevance vector. */
export interface IndustryColumn extends TrainedIndustry {
  readonly at: number;
}

export function selectIndustries(
  industries: readonly TrainedIndustry[],
  { level, isFiltered }: IndustrySelection,
): IndustryColumn[] {
  return industries
    .map((industry, at) => ({ ...industry, at }))
    .filter((industry) => industry.level === level && (!isFiltered || industry.scores.passesFilter));
}

/** A row's cells after the year that say which it is. */
export function placeCells({ title, part, place }: PartRef): (string | number)[] {
  return [title, ...(place ?? [part])];
}

function countCells(row: Attribution & { counts: Counts }): Cell[] {
  const { counts } = row;
  return [
    row.agency,
    row.agencyId,
    row.department,
    row.departmentId,
    counts.words,
    ...counts.terms,
    restrictionsOf(counts),
  ];
}

export function metadataLines(year: number, parts: readonly MeasuredPart[]): string {
  return csvLines(parts.map((part) => [year, ...placeCells(part), ...countCells(part)]));
}

export function measureLines(year: number, parts: readonly MeasuredPart[]): string {
  return csvLines(
    parts.map(({ counts, measures, ...part }) => [
      year,
      ...placeCells(part),
      counts.words,
      restrictionsOf(counts),
      ...Object.values(measureValues(counts.words, measures!)),
    ]),
  );
}

/** `share` is that of the whole year's parts. */
export function smoothingLines(year: number, repaired: readonly MeasuredPart[], share: number): string {
  return csvLines(
    repaired.map(({ counts, repair, ...part }) => {
      const { fault, fromYear, laterYear, raw } = repair!;
      const rawCounts = raw
        ? [raw.counts.words, ...raw.counts.terms, restrictionsOf(raw.counts)]
        : [null, ...counts.terms.map(() => null), null];
      return [
        year,
        ...placeCells(part),
        fault,
        fromYear,
        laterYear ?? 'eCFR',
        share.toFixed(6),
        counts.words,
        restrictionsOf(counts),
        ...rawCounts,
      ];
    }),
  );
}

export function agencyExtractLines(year: number, agencies: readonly AgencyTotal[]): string {
  return csvLines(agencies.map((agency) => [year, ...countCells(agency)]));
}

export function industryExtractLines(
  year: number,
  industries: readonly IndustryColumn[],
  totals: readonly IndustryTotal[],
): string {
  return csvLines(
    industries.map(({ code, name, at }) => [
      year,
      code,
      name,
      formatMillionths(totals[at]!.restrictions),
      formatMillionths(totals[at]!.words),
    ]),
  );
}

export function coverageLines(year: number | null, rows: readonly CoverageRow[]): string {
  return csvLines(
    rows.map((row) => [
      year,
      row.title,
      row.volume,
      row.part,
      row.status,
      row.file,
      row.format,
      row.agency,
      row.detail,
    ]),
  );
}

const CHUNK_BYTES = 1 << 20;
const LAST_CELL = Buffer.from('0.000000\n');

/**
 * Relevance files run to hundreds of millions of rows, so a part's rows are copied from a form: those of an earlier
 * part whose cells are as long.
 * `relevanceOf` gives millionths, by an industry's place in the model and a part's in `parts`.
 */
export function* relevanceChunks(
  year: number,
  parts: readonly PartRef[],
  industries: readonly IndustryColumn[],
  relevanceOf: (industry: number, part: number) => number,
): Generator<Uint8Array> {
  const leadingCells = (cells: Cell[]): Buffer => Buffer.from(`${csvLines([cells]).slice(0, -1)},`);
  const rowEnds = industries.map(({ code, name }) => Buffer.concat([leadingCells([code, name]), LAST_CELL]));
  const forms = new Map<number, Buffer>();
  let chunk = Buffer.alloc(0);
  let length = 0;
  for (const [at, part] of industries.length > 0 ? parts.entries() : []) {
    const partCells = leadingCells([year, ...placeCells(part)]);
    let form = forms.get(partCells.length);
    if (!form)
      forms.set(partCells.length, (form = Buffer.concat(rowEnds.flatMap((end) => [partCells, end]))));
    if (length + form.length > chunk.length) {
      if (length > 0) yield chunk.subarray(0, length);
      [chunk, length] = [Buffer.allocUnsafe(Math.max(CHUNK_BYTES, form.length)), 0];
    }
    chunk.set(form, length);
    length = fillIn(chunk, length, partCells, rowEnds, (row) => relevanceOf(industries[row]!.at, at));
  }
  yield chunk.subarray(0, length);
}

/** Writes a part's cells and relevance into a copy of the form, and returns where that ends. */
function fillIn(
  bytes: Buffer,
  start: number,
  partCells: Buffer,
  rowEnds: readonly Buffer[],
  relevanceIn: (row: number) => number,
): number {
  let same = 0;
  while (same < partCells.length && bytes[start + same] === partCells[same]) same++;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = start;
  for (let row = 0; row < rowEnds.length; row++) {
    for (let place = same; place < partCells.length; place++) bytes[at + place] = partCells[place]!;
    at += partCells.length + rowEnds[row]!.length;
    writeRelevance(view, at - LAST_CELL.length, relevanceIn(row));
  }
  return at;
}

/** The same rows for one part, as text. */
export function relevanceFormatter(
  year: number,
  industries: readonly IndustryColumn[],
): (part: PartRef, relevance: Uint32Array) => string {
  return (part, relevance) =>
    Buffer.concat([
      ...relevanceChunks(year, [part], industries, (industry) => relevance[industry]!),
    ]).toString();
}
