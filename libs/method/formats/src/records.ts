import { InputError } from '@regdata/domain';
import { fromHeader, parseTable } from './table.js';

/** The wanted fields of each record of a table, of JSON Lines or of a JSON array. */
export function parseRecords(text: string, wanted: readonly string[]): string[][] {
  if (/^\s*\[\s*[{\]]/.test(text))
    return (parseJson(text, 'it') as unknown[]).map((record, at) =>
      fieldsOf(record, wanted, `record ${at + 1}`),
    );
  if (/^\s*\{/.test(text))
    return text
      .split(/\r\n?|\n/)
      .flatMap((line, at) =>
        line.trim() === '' ? [] : [fieldsOf(parseJson(line, `line ${at + 1}`), wanted, `line ${at + 1}`)],
      );
  const [header, ...rows] = fromHeader(parseTable(text, { keepsSpaces: true }), (cell) => cell === wanted[0]);
  const headings = header?.cells ?? [];
  const columns = wanted.map((name) => {
    if (!headings.includes(name)) throw lacking('its header', name, headings);
    return headings.indexOf(name);
  });
  return rows.map(({ line, cells }) => {
    if (cells.slice(headings.length).some(Boolean))
      throw new InputError(
        `line ${line}: it has more cells than the header; put quotes around any text that contains a comma`,
      );
    if (columns.some((column) => column >= cells.length))
      throw new InputError(`line ${line}: it has fewer cells than the header`);
    return columns.map((column) => cells[column]!);
  });
}

function parseJson(json: string, place: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new InputError(`${place} is not valid JSON`);
  }
}

function fieldsOf(record: unknown, wanted: readonly string[], place: string): string[] {
  const fields = new Map(Object.entries(record ?? {}));
  return wanted.map((name) => {
    if (!fields.has(name)) throw lacking(place, name, [...fields.keys()]);
    const value: unknown = fields.get(name) ?? '';
    if (typeof value !== 'string' && typeof value !== 'number')
      throw new InputError(`${place}: ${JSON.stringify(name)} is neither text nor a number`);
    return String(value);
  });
}

function lacking(place: string, name: string, found: readonly string[]): InputError {
  const names = found.slice(0, 10).map((each) => JSON.stringify(each.slice(0, 40)));
  return new InputError(
    `${place} has no field ${JSON.stringify(name)}; it has ${names.join(', ') || 'none'}`,
  );
}
