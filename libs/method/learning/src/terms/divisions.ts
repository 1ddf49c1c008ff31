const NEWLINE = 0x0a;
const SPACE = 0x20;
/**
 * Matches a heading's number and the dash after it, in the forms that XML, GPO's text and OCR use. A cross-reference
 * has no dash, so it does not match.
 */
const HEADING = /^\w+ ([\w.–-]+?) ?(?:—|--|_|– |- )/;
const HEADING_BYTES = 40;

interface Start {
  readonly at: number;
  readonly number: string;
}

/**
 * Splits a text that has several parts, such as a chapter; returns none for a single part. A part that continues in
 * another volume repeats its heading, so a repeated number does not start a new part.
 */
export function partsIn(text: Buffer): Buffer[] {
  const starts = startsOf(text, 'PART ').filter(({ number }, at, all) => number !== all[at - 1]?.number);
  return starts.length > 1 ? cutAt(text, starts) : [];
}

export function subpartsIn(text: Buffer): Buffer[] {
  return cutAt(
    text,
    [...startsOf(text, 'Subpart '), ...startsOf(text, 'SUBPART ')].sort((a, b) => a.at - b.at),
  );
}

function startsOf(text: Buffer, word: string): Start[] {
  const starts: Start[] = [];
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    let before = at - 1;
    while (text[before] === SPACE) before--;
    if (before >= 0 && text[before] !== NEWLINE) continue;
    const number = HEADING.exec(text.toString('utf8', at, at + HEADING_BYTES))?.[1];
    if (number !== undefined) starts.push({ at, number });
  }
  return starts;
}

function cutAt(text: Buffer, starts: readonly Start[]): Buffer[] {
  return starts.map(({ at }, place) => text.subarray(at, starts[place + 1]?.at));
}
