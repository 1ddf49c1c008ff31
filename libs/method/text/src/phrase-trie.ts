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
/** The dead state of the trie: every byte leads from it back to it. */
const DEAD_STATE = 0;

/** A callback for each phrase that is counted, with the byte range of the match. */
export type MatchListener = (phrase: number, start: number, end: number) => void;

/** A byte trie of one list's phrases, with a space after each token. It also holds their counts in the current text. */
export class PhraseTrie {
  /** Maps a byte to its column in `rows`. Bytes that occur in no phrase share column 0. */
  private readonly columns = new Uint8Array(256);
  /**
   * The transition table, with a row for each node. Each column has the offset of the next row, and the last column has
   * 1 + the index of the phrase that ends at the node, or 0.
   */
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

  /** Resets the trie for a new text, and returns the array that will receive its counts. */
  restart(listener?: MatchListener): number[] {
    this.listener = listener;
    this.endOfLast = 0;
    return (this.counts = this.phrases.map(() => 0));
  }

  /** Counts the longest phrase that begins with the token at `start`, unless the previous match covers that token. */
  countAt(bytes: Buffer, start: number): void {
    if (start < this.endOfLast) return;
    const { rows, columns, width } = this;
    let phrase = 0;
    for (let at = start, row = width; row !== DEAD_STATE && at < bytes.length;) {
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

  /** Normalises a token for matching. Apostrophes are unified because GPO prints both kinds, even within one part. */
  private spelling(token: string): string {
    if (token === '’') return "'";
    return this.matchesCase || classOf(token.codePointAt(0)!) !== WORD ? token : token.toLowerCase();
  }
}
