import { InputError, type Taxonomy } from '@regdata/domain';
import { describeContent, fromHeader, parseTable } from '@regdata/formats';
import { categoriesOf } from './category-list.js';
import { isMissingValue, withoutDecimals } from './exported-cells.js';
import { isNaicsCode, sectorOf } from './naics.js';
import { nameKey } from './name-matcher.js';
import { packagedNaics } from './packaged-naics.js';

export const FILE_HEADING = /^(?:file|file ?name|path|document)$/i;
const LABEL_HEADING = /^(?:labels?|categor(?:y|ies)|codes?|naics(?:[ _]code)?)$/i;
const YES = /^(?:1|1\.0|true|yes|x)$/i;
const NO = /^(?:0|0\.0|false|no|)$/i;

export interface LabelledFile {
  readonly line: number;
  readonly file: string;
  readonly labels: readonly string[];
}

/** Reads a column `file`, and either a column `label` or a column of ones and zeros for each label. */
export function parseLabelList(text: string): LabelledFile[] {
  const [header, ...rows] = fromHeader(parseTable(text, { keepsSpaces: true }), (cell) =>
    FILE_HEADING.test(cell),
  );
  const headings = header?.cells ?? [];
  const [fileAt, labelAt] = [FILE_HEADING, LABEL_HEADING].map((heading) =>
    headings.findIndex((cell) => heading.test(cell)),
  );
  if (fileAt === -1 || headings.length < 2)
    throw new InputError(
      `not a list of labels, whose first row names the columns "file" and "label": ${describeContent(text)}`,
    );
  return rows.map(({ line, cells }) => {
    const file = cells[fileAt!] ?? '';
    if (file === '') throw new InputError(`line ${line}: it names no file`);
    if (cells.slice(headings.length).some(Boolean))
      throw new InputError(`line ${line}: it has more cells than the header; put ";" between labels`);
    if (labelAt !== -1)
      return {
        line,
        file,
        labels: (cells[labelAt!] ?? '')
          .split(';')
          .map((label) => label.trim())
          .filter(Boolean),
      };
    const labels = headings.filter((heading, at) => {
      const cell = cells[at] ?? '';
      if (at === fileAt || heading === '' || NO.test(cell) || isMissingValue(cell)) return false;
      if (YES.test(cell)) return true;
      throw new InputError(
        `line ${line}: ${JSON.stringify(cell)} under ${JSON.stringify(heading)} is not 1 or 0, and no column is named "label"`,
      );
    });
    return { line, file, labels };
  });
}

/** The same for a label however its accents are encoded, and in full-width letters. */
function labelKey(label: string): string {
  return nameKey(label.normalize('NFKC'));
}

/** With no list given it is the packaged NAICS, unless there are labels that are no NAICS codes: those are a flat list. */
export async function taxonomyFor(given: Taxonomy | undefined, cells: readonly string[]): Promise<Taxonomy> {
  const labels = cells.filter((cell) => !isMissingValue(cell)).map(withoutDecimals);
  if (given ?? labels.every(isNaicsCode)) return given ?? packagedNaics();
  const spellings = new Map(
    labels
      .toSorted()
      .toReversed()
      .map((label) => [labelKey(label), label]),
  );
  return categoriesOf([...spellings.values()].map((code) => ({ code, name: code, level: 1, parent: null })));
}

/** Returns a function from a label, which is a code or a name in any case, to the codes that it means. `NA` means none, unless the list has it. */
export function labelReader({ industries }: Taxonomy): (label: string) => string[] {
  const codes = new Set(industries.map(({ code }) => code));
  return (label) => {
    const own = [label, withoutDecimals(label), sectorOf(withoutDecimals(label))].find((code) =>
      codes.has(code),
    );
    if (own !== undefined) return [own];
    if (isMissingValue(label)) return [];
    const found = industries.filter(({ code, name }) => [code, name].map(labelKey).includes(labelKey(label)));
    if (found.length === 0)
      throw new InputError(`the label ${JSON.stringify(label)} is no code or name in the list of categories`);
    return found.map(({ code }) => code);
  };
}
