import { csvLines } from '@regdata/dataset';
import type { Attribution, TrainedIndustry } from '@regdata/domain';
import type { Catalog } from './answers.js';

/** A table in a fixed order, whose rows are made only when they are asked for. */
export interface Rows<Row> {
  readonly columns: readonly string[];
  readonly total: number;
  slice(start: number, end: number): Row[];
}

const ROWS_PER_CHUNK = 500;

export function rowsIn<Row>(columns: readonly string[], rows: readonly Row[]): Rows<Row> {
  return { columns, total: rows.length, slice: (start, end) => rows.slice(start, end) };
}

/** The header, and the rows from `start` up to `end`. */
export function* csvOf(table: Rows<object>, start = 0, end = table.total): Generator<string> {
  yield csvLines([table.columns]);
  for (let from = start; from < Math.min(end, table.total); from += ROWS_PER_CHUNK) {
    const rows = table.slice(from, Math.min(from + ROWS_PER_CHUNK, end)) as Record<
      string,
      string | number | boolean | null
    >[];
    yield csvLines(
      rows.map((row) =>
        table.columns.map((column) => {
          const value = row[column];
          return typeof value === 'boolean' ? String(value) : value;
        }),
      ),
    );
  }
}

export const ATTRIBUTION_COLUMNS = ['agency', 'agency_id', 'department', 'department_id'] as const;
export const INDUSTRY_COLUMNS = ['naics_code', 'naics_description', 'level', 'passes_filter'] as const;

export function attributionCells(from: Attribution): Catalog['agencies'][number] {
  const { agency, agencyId, department, departmentId } = from;
  return { agency, agency_id: agencyId, department, department_id: departmentId };
}

export function industryCells(industry: TrainedIndustry): Omit<Catalog['industries'][number], 'f1'> {
  const { code, name, level, scores } = industry;
  return { naics_code: code, naics_description: name, level, passes_filter: scores.passesFilter };
}
