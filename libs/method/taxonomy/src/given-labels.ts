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
      `not a list of labels: ${describeContent(text)}; the header must have the columns "file" and "label"`,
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
        `line ${line}: ${JSON.stringify(cell)} under ${JSON.stringify(heading)} is not 1 or 0; if this column holds the labels, name it "label"`,
      );
    });
    return { line, file, labels };
  });
}

/** A key for comparing labels. It ignores case, how accents are encoded, and whether letters are full-width. */
function labelKey(label: string): string {
  return nameKey(label.normalize('NFKC'));
}

/**
 * The taxonomy for a set of labels: the given one, if any; else the packaged NAICS list, if every label is a NAICS
 * code; else a flat list of the labels themselves.
 */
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

/**
 * Returns a function that maps a label, which is a code or a name in any case, to its codes. `NA` maps to no code,
 * unless the taxonomy has that code.
 */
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
      throw new InputError(
        `the label ${JSON.stringify(label)} is not a code or name in the list of categories`,
      );
    return found.map(({ code }) => code);
  };
}
