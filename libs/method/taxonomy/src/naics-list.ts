import { InputError, type Taxonomy } from '@regdata/domain';
import {
  type TableRow,
  columnsUnderHeader,
  delimiterOf,
  describeContent,
  parseTable,
} from '@regdata/formats';
import { isNaicsCode, naicsTaxonomy, withoutFootnoteMark } from './naics.js';

/** Census's 2007 file ends with a second copy of its header, on the line of the last industry. */
const REPEATED_HEADER = /(?<=\S)[ \t]+Seq\. No\..*/g;

/** Reads a list of NAICS codes and titles: Census's text in columns, or a table with any common delimiter. */
export function parseNaicsList(text: string): Taxonomy {
  const list = text.replace(REPEATED_HEADER, '');
  const titles = new Map<string, string>();
  for (const { line, cells } of delimiterOf(list) ? namedColumns(parseTable(list)) : spacedColumns(list)) {
    // The code is the last number before the title: a sequence number may stand before it.
    const titleAt = cells.findIndex((cell) => /\p{L}/u.test(cell));
    const code = cells
      .slice(0, titleAt < 0 ? undefined : titleAt)
      .findLast((cell) => cell !== '')
      ?.replace(/\s*[-–—]\s*/, '-');
    if (code === undefined) continue;
    if (titleAt < 0 || !isNaicsCode(code)) {
      if (titles.size === 0) continue;
      throw new InputError(
        `line ${line}: expected a NAICS code and its title, but found ${JSON.stringify(cells.join(' '))}`,
      );
    }
    const title = withoutFootnoteMark(cells[titleAt]!);
    if ((titles.get(code) ?? title) !== title)
      throw new InputError(`line ${line}: NAICS code ${code} is listed with two titles`);
    titles.set(code, title);
  }
  if (titles.size === 0)
    throw new InputError(
      `not a list of NAICS codes and titles in text, CSV or a workbook: ${describeContent(text)}`,
    );
  return naicsTaxonomy(
    titles,
    /\b((?:19|20)\d\d)[ _]+NAICS|NAICS[ _]*((?:19|20)\d\d)\b/i
      .exec(text.slice(0, 1000))
      ?.slice(1)
      .find(Boolean) ?? null,
  );
}

/** Where a header names the columns of code and title, they can be in any order and among others. */
function namedColumns(rows: TableRow[]): TableRow[] {
  const wanted = [/code$/i, /(title|name|description)$/i].map(
    (name) => (heading: string) => name.test(heading),
  );
  return columnsUnderHeader(rows, wanted, 10) ?? rows;
}

function spacedColumns(text: string): TableRow[] {
  return text.split(/\r{0,8}\n|\r/).flatMap((row, at) => {
    const [, numbers = '', title = ''] = /^\s*((?:\d[\d–-]*(?:\s+|$))*)(.*)$/s.exec(row.trimEnd())!;
    const cells = [
      ...numbers.split(/\s+/),
      title
        .replace(/^"(.*)"$/, '$1')
        .replaceAll('""', '"')
        .replace(/\s+/g, ' '),
    ];
    return row.trim() === '' ? [] : [{ line: at + 1, cells }];
  });
}
