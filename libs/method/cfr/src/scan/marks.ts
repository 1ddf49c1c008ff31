import { distance } from 'fastest-levenshtein';
import { HYPHENATED_TITLE } from '../headings.js';

/** A line that says which part the text is in, if it was read right. */
export interface Mark {
  readonly line: number;
  /** An entry is a line of a contents list, or anything numbered like one. */
  readonly kind: 'heading' | 'section' | 'entry';
  readonly part: string;
  readonly isReserved?: boolean;
}

/** Title 48, the only title that prints no section sign (§) before its section numbers. */
const SIGNLESS_TITLE = 48;
const LOOKALIKES: Readonly<Record<string, string>> = {
  l: '1',
  I: '1',
  i: '1',
  '|': '1',
  '!': '1',
  O: '0',
  o: '0',
  S: '5',
  B: '8',
  Z: '2',
};
const DIGIT = String.raw`[\dlIiOoSBZ|!]`;
const HEADING = new RegExp(
  String.raw`^\W{0,3}((?:[A-Z] ?){3,4})(S )? ?(${DIGIT}(?: ?${DIGIT}){0,4}?[a-hj-kmnp-z]?)(?:[-–](\d{1,4}))?(?: ?[-—–~]+ ?| (?=[[(]?[A-Z]{2}))(.*)$`,
);
const NUMBERED =
  /^[^\w§$]{0,2}([§$]{1,2} ?|[8S] |S(?=\d)|Sec\. )?([\dlI][\dlIO]{0,4}[a-hj-km-z]?)(?:[-–](\d{1,4}))?[.,] ?(\d[\w.()–-]{0,20}) [A-Z[“"]/;
/**
 * Matches a line whose last word leads into a cross-reference, so a section number on the next line is not a heading.
 */
export const LEADS_TO_REFERENCE = /\b(?:in|of|under|and|or|to|see|by|with|at|from)$/;
const AUTHORITY = /^\W{0,3}(\w{7,11}) ?[:;]/;

export function isAuthorityNote(line: string): boolean {
  return distance(AUTHORITY.exec(line)?.[1]?.toUpperCase() ?? '', 'AUTHORITY') <= 2;
}

export function isInCapitals(line: string): boolean {
  const capitals = line.match(/[A-Z]/g)?.length ?? 0;
  return capitals >= 2 && capitals > 4 * (line.match(/[a-z]/g)?.length ?? 0);
}

export function marksOf(lines: readonly string[], title: number): Mark[] {
  return lines.flatMap((text, line) => {
    const mark = headingIn(text, title) ?? numberIn(text, lines[line - 1] ?? '', title);
    return mark ? { line, ...mark } : [];
  });
}

function asNumber(read: string, second: string | undefined, title: number): string {
  const first = read.replaceAll(' ', '').replace(/./g, (character) => LOOKALIKES[character] ?? character);
  return title === HYPHENATED_TITLE && second !== undefined ? `${first}-${second}` : first;
}

/** Such as `PART l0l—FOOD`, `PAR T 5—` or `FART 7 [RESERVED]`. */
function headingIn(text: string, title: number): Omit<Mark, 'line'> | null {
  const [, word = '', plural, number, second, subject = ''] = HEADING.exec(text) ?? [];
  if (number === undefined || distance(word.replaceAll(' ', ''), 'PART') > 1) return null;
  const isReserved = plural !== undefined || /[[(]\s*reserved/i.test(subject);
  return isReserved || isInCapitals(subject)
    ? { kind: 'heading', part: asNumber(number, second, title), isReserved }
    : null;
}

function numberIn(text: string, previous: string, title: number): Omit<Mark, 'line'> | null {
  const [, sign, number, second, section = ''] = NUMBERED.exec(text) ?? [];
  if (number === undefined || LEADS_TO_REFERENCE.test(previous)) return null;
  const isSection =
    sign !== undefined ||
    (title === SIGNLESS_TITLE && /^\d{3}/.test(section) && text.includes(`.${section}`));
  return { kind: isSection ? 'section' : 'entry', part: asNumber(number, second, title) };
}

/**
 * The part of a section number after the full stop. Callers supply the part number, for which they have better evidence
 * than one line of OCR.
 */
export function sectionIn(heading: string): string {
  return NUMBERED.exec(heading)?.[4]?.replace(/\.$/, '').replaceAll('–', '-') ?? '';
}
