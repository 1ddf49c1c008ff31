import { type Cell, csvLines } from '@regdata/dataset';
import type { Attribution, TrainedIndustry } from '@regdata/domain';
import type { Catalog } from './answers.js';

/** A table in a fixed order, whose rows are made only when they are asked for. */
export interface Rows<Row> {
  readonly columns: readonly string[];
  readonly total: number;
  slice(start: number, end: number): Row[];
  /** Prints the rows that `slice` would return, as a JSON array or as lines of CSV. */
  print(format: 'json' | 'csv', start: number, end: number): Buffer;
}

const ROWS_PER_CHUNK = 1000;

export function rowsIn<Row extends object>(columns: readonly string[], rows: readonly Row[]): Rows<Row> {
  const slice = (start: number, end: number): Row[] => rows.slice(start, end);
  return {
    columns,
    total: rows.length,
    slice,
    print: (format, start, end) =>
      Buffer.from(
        format === 'json' ? JSON.stringify(slice(start, end)) : csvRows(columns, slice(start, end)),
      ),
  };
}

export function csvRows(columns: readonly string[], rows: readonly object[]): string {
  const cellOf = (value: Cell | boolean): Cell => (typeof value === 'boolean' ? String(value) : value);
  return csvLines(
    rows.map((row) => columns.map((column) => cellOf((row as Record<string, Cell | boolean>)[column]))),
  );
}

/** The header, and the rows from `start` up to `end`. */
export function* csvOf(table: Rows<object>, start = 0, end = table.total): Generator<Buffer> {
  yield Buffer.from(csvLines([table.columns]));
  for (let from = start; from < Math.min(end, table.total); from += ROWS_PER_CHUNK)
    yield table.print('csv', from, Math.min(from + ROWS_PER_CHUNK, end));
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
