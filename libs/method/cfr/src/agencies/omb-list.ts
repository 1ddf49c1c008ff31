import { InputError, type OmbBureau } from '@regdata/domain';
import { columnsUnderHeader, describeContent, parseTable } from '@regdata/formats';

const COLUMNS = ['Agency Name', 'Bureau Name', 'Agency Code', 'Bureau Code'];

/** Reads OMB's list of agency and bureau codes: a table with at least the four columns above. */
export function parseOmbList(text: string): OmbBureau[] {
  const wanted = COLUMNS.map((column) => (heading: string) => letters(heading) === letters(column));
  const rows = columnsUnderHeader(parseTable(text), wanted);
  if (!rows) {
    throw new InputError(
      `not OMB's list of codes: ${describeContent(text)}; the header must have the columns ${COLUMNS.join(', ')}`,
    );
  }
  const bureaus = rows.map(({ line, cells }) => {
    const [agencyName = '', bureauName = '', agencyCode = '', bureauCode = ''] = cells;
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

function letters(text: string): string {
  return text.toLowerCase().replace(/[^a-z]/g, '');
}

function code(cell: string, digits: number, line: number): number {
  const value = /^\d+(?:[.,]0+)?$/.test(cell) ? parseInt(cell, 10) : NaN;
  if (!(value < 10 ** digits))
    throw new InputError(`line ${line}: ${JSON.stringify(cell)} is not a code of up to ${digits} digits`);
  return value;
}
