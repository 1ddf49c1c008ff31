import { RELEVANCE_SCALE } from '@regdata/domain';
import { stringify } from 'csv-stringify/sync';
import type { Table } from './fields.js';

export type Cell = string | number | null | undefined;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvLines(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], { escape_formulas: true, record_delimiter: '\n', quoted_match: /\r/ });
}

export function headerLine(table: Table): string {
  return csvLines([table.fields.map(({ name }) => name)]);
}

/** Prints whole millionths exactly, which dividing first would not for large sums. */
export function formatMillionths(millionths: number): string {
  const fraction = millionths % RELEVANCE_SCALE;
  return `${(millionths - fraction) / RELEVANCE_SCALE}.${String(fraction).padStart(6, '0')}`;
}
