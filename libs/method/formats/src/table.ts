import { InputError } from '@regdata/domain';
import { CsvError, parse } from 'csv-parse/sync';

const DELIMITERS = ['\t', ';', ',', '|'];

/** The delimiter that occurs in the most lines, or `null` if none occurs in more than half of them. */
export function delimiterOf(text: string): string | null {
  const lines = text
    .replace(/"[^"]*"/g, '""')
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '');
  const counts = DELIMITERS.map((delimiter) => lines.filter((line) => line.includes(delimiter)).length);
  const most = Math.max(...counts);
  return most * 2 > lines.length ? DELIMITERS[counts.indexOf(most)]! : null;
}

export interface TableRow {
  readonly line: number;
  readonly cells: readonly string[];
}

/**
 * The non-blank rows of a delimited table, with trimmed cells. `keepsSpaces` leaves white space within a cell
 * unchanged, which file names need.
 */
export function parseTable(text: string, { keepsSpaces = false } = {}): TableRow[] {
  const rows: TableRow[] = [];
  try {
    parse(text, {
      delimiter: delimiterOf(text) ?? ',',
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: (record: string[], { lines }) => {
        const cells = record.map((cell) => (keepsSpaces ? cell : cell.replace(/\s+/g, ' ')).trim());
        // Excel's "sep=" line names the delimiter, and is not a row.
        const isHint = lines === 1 && /^sep=.?$/.test(cells.join(''));
        if (!isHint && cells.some((cell) => cell !== '')) rows.push({ line: lines, cells });
        return null;
      },
    });
  } catch (error) {
    throw error instanceof CsvError ? new InputError(`not a readable table: ${error.message}`) : error;
  }
  return rows;
}

/** How many rows to search for the header. A table's title does not take more rows than this. */
const MAX_TITLE_ROWS = 10;

/**
 * The rows from the header on, without any title rows above it. The header is the first row with a cell that satisfies
 * `isHeading`. If there is none, all rows are returned.
 */
export function fromHeader(rows: readonly TableRow[], isHeading: (cell: string) => boolean): TableRow[] {
  return rows.slice(
    Math.max(
      0,
      rows.slice(0, MAX_TITLE_ROWS).findIndex(({ cells }) => cells.some(isHeading)),
    ),
  );
}

/**
 * The rows under a header, cut down to the wanted columns in the order of `wanted`, or `null` when none of the
 * first `headerWithin` rows names them all.
 */
export function columnsUnderHeader(
  rows: readonly TableRow[],
  wanted: readonly ((heading: string) => boolean)[],
  headerWithin = Infinity,
): TableRow[] | null {
  const columnsOf = ({ cells }: TableRow): number[] => wanted.map((isWanted) => cells.findIndex(isWanted));
  const header = rows.slice(0, headerWithin).findIndex((row) => !columnsOf(row).includes(-1));
  if (header < 0) return null;
  const columns = columnsOf(rows[header]!);
  return rows
    .slice(header + 1)
    .map(({ line, cells }) => ({ line, cells: columns.map((column) => cells[column] ?? '') }));
}
