import { InputError, type OmbBureau } from '@regdata/domain';
import { type TableRow, describeContent, parseTable } from '@regdata/formats';

const COLUMNS = ['Agency Name', 'Bureau Name', 'Agency Code', 'Bureau Code'];

/** Reads OMB's list of agency and bureau codes: a table with at least the four columns above. */
export function parseOmbList(text: string): OmbBureau[] {
  const rows = parseTable(text);
  const header = rows.findIndex((row) => !columnsOf(row).includes(-1));
  if (header < 0) {
    throw new InputError(
      `not OMB's list of codes, which has the columns ${COLUMNS.join(', ')}: ${describeContent(text)}`,
    );
  }
  const columns = columnsOf(rows[header]!);
  const bureaus = rows.slice(header + 1).map(({ line, cells }) => {
    const [agencyName = '', bureauName = '', agencyCode = '', bureauCode = ''] = columns.map(
      (column) => cells[column],
    );
    return {
      agencyName,
      bureauName,
      agencyCode: code(agencyCode, 3, line),
      bureauCode: code(bureauCode, 2, line),
    };
  });
  if (bureaus.length === 0) throw new InputError("OMB's list of codes has no rows");
  return bureaus;
}

function columnsOf({ cells }: TableRow): number[] {
  const letters = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '');
  return COLUMNS.map((column) => cells.findIndex((cell) => letters(cell) === letters(column)));
}

function code(cell: string, digits: number, line: number): number {
  const value = /^\d+(?:[.,]0+)?$/.test(cell) ? parseInt(cell, 10) : NaN;
  if (!(value < 10 ** digits))
    throw new InputError(`line ${line}: ${JSON.stringify(cell)} is not a code of up to ${digits} digits`);
  return value;
}
