import {
  ASCII_WORD_BYTES,
  SPACE,
  WORD,
  classOf,
  codePointAt,
  endOfWord,
  sequenceLength,
} from './characters.js';

const END_OF_TOKEN = 0x20;
/** Every byte leads from here back to here. */
const NOWHERE = 0;

/** Is told of each phrase that is counted, with the bytes that it spans. */
export type MatchListener = (phrase: number, start: number, end: number) => void;

/** One list's phrases by their bytes, with a space after each token, and their counts in the text under way. */
export class PhraseTrie {
  /** A column for each byte that the phrases have, and column 0 for all others. */
  private readonly columns = new Uint8Array(256);
  /** A row for each node: the rows that its columns lead to, and last the number + 1 of the phrase that ends there. */
  private readonly rows: Int32Array;
  private readonly width: number;
  private counts: number[] = [];
  private endOfLast = 0;
  private listener: MatchListener | undefined;

  constructor(
    private readonly phrases: readonly (readonly string[])[],
    private readonly matchesCase: boolean,
  ) {
    const spellings = phrases.map((tokens) =>
      Buffer.from(tokens.map((token) => `${this.spelling(token)} `).join('')),
    );
    const used = [...new Set(Buffer.concat(spellings))];
    for (const [at, byte] of used.entries()) this.columns[byte] = at + 1;
    const width = (this.width = used.length + 2);
    const rows = (this.rows = new Int32Array(width * spellings.reduce((sum, { length }) => sum + length, 2)));
    let last = width;
    for (const [phrase, spelling] of spellings.entries()) {
      let row = width;
      for (const byte of spelling) row = rows[row + this.columns[byte]!] ||= last += width;
      rows[row + width - 1] ||= phrase + 1;
    }
    for (let byte = 0; byte < 0x80 && !matchesCase; byte++)
      this.columns[byte] = this.columns[ASCII_WORD_BYTES[byte]! || byte]!;
  }

  /** Returns the counts that the next text will fill. */
  restart(listener?: MatchListener): number[] {
    this.listener = listener;
    this.endOfLast = 0;
    return (this.counts = this.phrases.map(() => 0));
  }

  /** Counts the longest phrase that begins with the token at `start`, unless the last one reaches past it. */
  countAt(bytes: Buffer, start: number): void {
    if (start < this.endOfLast) return;
    const { rows, columns, width } = this;
    let phrase = 0;
    for (let at = start, row = width; row !== NOWHERE && at < bytes.length;) {
      const from = at;
      const rowBefore = row;
      for (; at < bytes.length && ASCII_WORD_BYTES[bytes[at]!] !== 0; at++)
        row = rows[row + columns[bytes[at]!]!]!;
      if (at === from || (at < bytes.length && bytes[at]! >= 0x80)) {
        const kind = at > from ? WORD : bytes[at] === END_OF_TOKEN ? SPACE : classOf(codePointAt(bytes, at));
        at = kind === WORD ? endOfWord(bytes, at) : at + sequenceLength(bytes[at]!);
        if (kind === SPACE) continue;
        row = this.follow(rowBefore, bytes, from, at);
      }
      row = rows[row + columns[END_OF_TOKEN]!]!;
      if (rows[row + width - 1] === 0) continue;
      phrase = rows[row + width - 1]!;
      this.endOfLast = at;
    }
    if (phrase === 0) return;
    this.counts[phrase - 1]!++;
    this.listener?.(phrase - 1, start, this.endOfLast);
  }

  private follow(from: number, bytes: Buffer, start: number, end: number): number {
    if (end === start + 1) return this.rows[from + this.columns[bytes[start]!]!]!;
    let row = from;
    for (const byte of Buffer.from(this.spelling(bytes.toString('utf8', start, end))))
      row = this.rows[row + this.columns[byte]!]!;
    return row;
  }

  /** GPO prints both kinds of apostrophe, even within a part. */
  private spelling(token: string): string {
    if (token === '’') return "'";
    return this.matchesCase || classOf(token.codePointAt(0)!) !== WORD ? token : token.toLowerCase();
  }
}
