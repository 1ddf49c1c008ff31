import type { StemCounter, StemCounts } from '@regdata/text';

/** A text's term counts in three views: its heading, its opening and the whole. Each view is contained in the next. */
export interface Reading {
  readonly heading: StemCounts;
  /** The start of the text, where a part states its purpose and scope. */
  readonly opening: StemCounts;
  readonly whole: StemCounts;
}

const HEADING_BYTES = 300;
const OPENING_BYTES = 2500;

export function readTerms(counter: StemCounter, text: Buffer): Reading {
  const body = text.subarray(firstWordOf(text));
  return {
    heading: counter.count(headingOf(body)),
    opening: counter.count(cutAtSpace(body, OPENING_BYTES)),
    whole: counter.count(text),
  };
}

/** Finds the first letter, to skip the blank lines, ruled lines and section number that can precede the heading. */
function firstWordOf(text: Buffer): number {
  const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
  return Math.max(0, text.findIndex(isLetter));
}

/**
 * Returns the first line. A printed heading in capitals can wrap, so any further lines in capitals are joined to it.
 */
export function headingOf(text: Buffer): string {
  const [first = '', ...rest] = cutAtSpace(text, HEADING_BYTES)
    .toString()
    .split(/\r\n?|\n/);
  const hasLowerCase = (line: string): boolean => /\p{Ll}/u.test(line);
  const end = hasLowerCase(first) ? 0 : rest.findIndex(hasLowerCase);
  return [first, ...rest.slice(0, end < 0 ? undefined : end)].join(' ');
}

function cutAtSpace(text: Buffer, bytes: number): Buffer {
  let end = bytes;
  if (text.length <= end) return text;
  while (end > 0 && text[end]! > 0x20) end--;
  return text.subarray(0, end);
}
