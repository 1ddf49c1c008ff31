/** A stretch of a text, in UTF-16 units. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** No printed or typed line is longer, so a longer one is a whole paragraph. */
const LONGEST_WRAPPED_LINE = 200;
const MAX_SHARE_IN_LONG_LINES = 0.02;
/** A scanned column is about 40 characters wide. A line well short of that was not cut by the margin. */
const SHORT_LINE = 28;
const ENDS_CLAUSE = /(?:[.:;?!—\]]["'”’)]*|[;,] (?:and|or)|--)$/;
const STARTS_ITEM = /^(?:\(\w{1,5}\)|\d{1,3}\.|[•*-])[ (]/;
const HEADING = /^(?:§+ *\d\S*(?: {2,}\S.*| +\[Reserved\])?$|(?:PART|Subpart) \S+—)/;

interface Line extends Span {
  readonly text: string;
  readonly isIndented: boolean;
  /** GPO leaves a space at the end of each line that it wraps. */
  readonly endsWithSpace: boolean;
  readonly followsBlank: boolean;
}

/**
 * The paragraphs of a text, whether it has one on each line or is hard-wrapped. They cover everything but white space.
 */
export function paragraphsOf(text: string): Span[] {
  const lines = linesOf(text);
  const inLongLines = lines.reduce(
    (sum, line) => sum + (line.text.length > LONGEST_WRAPPED_LINE ? line.text.length : 0),
    0,
  );
  const isWrapped = inLongLines <= text.length * MAX_SHARE_IN_LONG_LINES;
  const paragraphs: { start: number; end: number }[] = [];
  for (const [at, line] of lines.entries()) {
    if (at > 0 && isWrapped && continues(lines[at - 1]!, line)) paragraphs.at(-1)!.end = line.end;
    else paragraphs.push({ start: line.start, end: line.end });
  }
  return paragraphs;
}

function linesOf(whole: string): Line[] {
  const lines: Line[] = [];
  let offset = 0;
  let followsBlank = false;
  for (const raw of whole.split('\n')) {
    const text = raw.trim();
    if (text !== '') {
      const start = offset + raw.length - raw.trimStart().length;
      const end = start + text.length;
      lines.push({
        text,
        start,
        end,
        followsBlank,
        isIndented: start > offset,
        endsWithSpace: whole[end] === ' ',
      });
    }
    followsBlank = text === '';
    offset += raw.length + 1;
  }
  return lines;
}

function continues(before: Line, line: Line): boolean {
  if (line.followsBlank) return false;
  const endsClause = ENDS_CLAUSE.test(before.text.slice(-12));
  if (endsClause && (line.isIndented || STARTS_ITEM.test(line.text) || HEADING.test(line.text))) return false;
  if (before.endsWithSpace || /^\p{Ll}/u.test(line.text)) return true;
  return (
    !(line.isIndented && !before.isIndented) && before.text.length >= SHORT_LINE && !HEADING.test(before.text)
  );
}

/** A stretch of text with each run of white space as one space. */
export function oneLine(text: string, { start, end }: Span): string {
  return text.slice(start, end).replace(/\s+/g, ' ');
}
