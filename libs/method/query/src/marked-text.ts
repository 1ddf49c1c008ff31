import { type Span, TermCounter, oneLine, paragraphsOf, sentencesOf } from '@regdata/text';

export interface Sentence extends Span {
  /** The number in the last section heading before it, or that heading's first words for an appendix. */
  readonly section: string;
  readonly restrictions: readonly Span[];
}

export interface Paragraph extends Span {
  readonly isHeading: boolean;
  readonly sentences: readonly Sentence[];
}

/**
 * Matches a section number alone or followed by a subject, but not a cross-reference, which continues in lower case.
 */
const SECTION_HEADING = /^(§+) ?(\d\S*)(?:$| [\p{Lu}\d[“"])/u;
const APPENDIX_HEADING = /^(?:Appendi(?:x|ces)|Supplement)\b[^—.]{0,60}(?=—|$)/;
const OTHER_HEADING = /^(?:PARTS?|Subparts?) \S+(?:—| \[)/;
const LONGEST_HEADING = 300;

/** Splits a part into paragraphs and sentences. Every restriction that was counted falls in exactly one sentence. */
export function markText(text: string, terms: readonly string[]): Paragraph[] {
  const matches = new TermCounter(terms).locate(text);
  let [section, next] = ['', 0];
  let followsNumber = false;
  return joinedAcross(paragraphsOf(text), matches).map((paragraph) => {
    const line = paragraph.end - paragraph.start > LONGEST_HEADING ? '' : oneLine(text, paragraph);
    const [, sign, number] = SECTION_HEADING.exec(line) ?? [];
    const heading = number === undefined ? APPENDIX_HEADING.exec(line)?.[0] : `${sign!} ${number}`;
    const isHeading = heading !== undefined || OTHER_HEADING.test(line) || (followsNumber && line !== '');
    section = heading ?? section;
    followsNumber = heading === line && number !== undefined;
    const first = next;
    while (next < matches.length && matches[next]!.start < paragraph.end) next++;
    const held = matches.slice(first, next);
    let taken = 0;
    const sentences = joinedAcross(sentencesOf(text, [paragraph]), held).map((sentence) => {
      const from = taken;
      while (taken < held.length && held[taken]!.start < sentence.end) taken++;
      return { ...sentence, section, restrictions: held.slice(from, taken) };
    });
    return { ...paragraph, isHeading, sentences };
  });
}

/**
 * Merges neighbouring spans when a match crosses their boundary. A phrase is matched across any white space, so it can
 * run past the end of a table cell.
 */
function joinedAcross(spans: readonly Span[], matches: readonly Span[]): Span[] {
  const joined: { start: number; end: number }[] = [];
  let next = 0;
  for (const { start, end } of spans) {
    while (next < matches.length && matches[next]!.end <= start) next++;
    if (joined.length > 0 && next < matches.length && matches[next]!.start < start) joined.at(-1)!.end = end;
    else joined.push({ start, end });
  }
  return joined;
}

/** Returns a text's first paragraph as its heading. `opening` is enough of the text's start to hold the heading. */
export function headingOf(opening: string): string {
  const [first] = paragraphsOf(opening);
  return first ? oneLine(opening, first).slice(0, LONGEST_HEADING) : '';
}
