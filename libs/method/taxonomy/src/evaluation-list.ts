import { InputError, type PartRef, partKey } from '@regdata/domain';
import { type TableRow, describeContent, fromHeader, parseTable } from '@regdata/formats';
import { isMissingValue, withoutDecimals } from './exported-cells.js';
import { FILE_HEADING, parseLabelList } from './given-labels.js';

const LABEL_HEADING = /^(?:labels?|categor(?:y|ies)|codes?)$/i;
/**
 * Headings such as `naics`, `naics3` and `NAICS codes`. Such a column is preferred to any other column of labels,
 * because a list of codes can have a `category` column too.
 */
const NAICS_HEADING = /^naics(?:[ _]?(?:\d|codes?))?$/i;

interface Row {
  readonly line: number;
  /** The name that identifies the text in reports. */
  readonly name: string;
  readonly file: string | null;
  /** Codes or names. A text with none should be relevant to nothing. */
  readonly labels: readonly string[];
}

export interface LabelledPart extends Row, PartRef {
  readonly year: number | null;
}

export type EvaluationRow = Row | LabelledPart;

/** Reads the labels of parts or of documents. Rows about the same text are joined. */
export function parseEvaluationList(text: string): EvaluationRow[] {
  const [header, ...rows] = fromHeader(
    parseTable(text, { keepsSpaces: true }),
    (cell) => FILE_HEADING.test(cell) || /^part$/i.test(cell),
  );
  const headings = header?.cells ?? [];
  const columnOf = (heading: RegExp): number => headings.findIndex((cell) => heading.test(cell));
  const [title, part, year, file] = [/^title$/i, /^part$/i, /^year$/i, FILE_HEADING].map(columnOf) as [
    number,
    number,
    number,
    number,
  ];
  const label = columnOf(columnOf(NAICS_HEADING) >= 0 ? NAICS_HEADING : LABEL_HEADING);
  const hasParts = title >= 0 && part >= 0;
  if (hasParts ? label < 0 : file < 0)
    throw new InputError(
      `not a list of labels: ${describeContent(text)}; the header must have a column "label" or "naics", and either a column "file" or the columns "title" and "part"`,
    );
  if (rows.length === 0) throw new InputError('it has no rows under its header');
  // A list with no column of labels has one column of ones and zeros for each label, as a list of trainers can.
  if (label < 0) return joined(parseLabelList(text).map((row) => ({ ...row, name: row.file })));

  return joined(
    rows.map((row): EvaluationRow => {
      const { line, cells } = row;
      if (cells.slice(headings.length).some(Boolean))
        throw new InputError(`line ${line}: it has more cells than the header; put ";" between labels`);
      const common = { line, file: cells[file] || null, labels: labelsIn(cells[label] ?? '') };
      if (hasParts) return { ...common, ...partIn(row, { title, part, year }) };
      if (common.file === null) throw new InputError(`line ${line}: it names no file`);
      return { ...common, name: common.file };
    }),
  );
}

/**
 * Splits a cell into labels at semicolons. Numeric codes can be separated by spaces or commas too, and a spreadsheet
 * may have added ".0" to them.
 */
function labelsIn(cell: string): string[] {
  const labels = cell.split(/^[\d\s,;.-]*$/.test(cell) ? /[\s,;]+/ : ';');
  return labels
    .map((label) => withoutDecimals(label.trim()))
    .filter((label) => label !== '' && !isMissingValue(label));
}

function partIn(
  { line, cells }: TableRow,
  columns: Record<'title' | 'part' | 'year', number>,
): Pick<LabelledPart, 'title' | 'part' | 'year' | 'name'> {
  const [title, part, year] = [columns.title, columns.part, columns.year].map((at) =>
    isMissingValue(cells[at] ?? '') ? '' : withoutDecimals(cells[at] ?? ''),
  ) as [string, string, string];
  if (!/^\d\d?$/.test(title))
    throw new InputError(`line ${line}: the title ${JSON.stringify(title)} is not a number from 1 to 50`);
  if (part === '') throw new InputError(`line ${line}: it names no part`);
  if (!/^(?:\d{4})?$/.test(year)) throw new InputError(`line ${line}: ${JSON.stringify(year)} is not a year`);
  const name = `${Number(title)} CFR ${part}${year && ` (${year})`}`;
  return { title: Number(title), part, year: year === '' ? null : Number(year), name };
}

function joined(rows: readonly EvaluationRow[]): EvaluationRow[] {
  const byText = new Map<string, EvaluationRow>();
  for (const row of rows) {
    const key = JSON.stringify('part' in row ? [partKey(row), row.year, row.file] : row.file);
    const first = byText.get(key) ?? row;
    byText.set(key, { ...first, labels: [...new Set([...first.labels, ...row.labels])] });
  }
  return [...byText.values()];
}
