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
import { type Cell, csvLines, formatMillionths } from './csv.js';
import { measureValues } from './measures.js';
import { COVERAGE, type IndustrySelection } from './tables.js';

/** An industry and its place in a relevance vector. */
export interface IndustryColumn extends TrainedIndustry {
  readonly at: number;
}

export function selectIndustries(
  industries: readonly TrainedIndustry[],
  { level, isFiltered }: IndustrySelection,
): IndustryColumn[] {
  return industries.flatMap((industry, at) =>
    industry.level === level && (!isFiltered || industry.scores.passesFilter) ? { at, ...industry } : [],
  );
}

/** The cells after the year that identify a row. */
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

/** `share` is the share of all the year's parts that were repaired. */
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

export function coverageLines(year: number | null, rows: readonly CoverageRow[], table = COVERAGE): string {
  return csvLines(
    rows.map((row) =>
      [
        year,
        row.title,
        row.volume,
        row.part,
        row.status,
        row.file,
        row.format,
        row.agency,
        row.detail,
        row.words,
        row.restrictions,
      ].slice(0, table.fields.length),
    ),
  );
}
