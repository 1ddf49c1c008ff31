import {
  ASCII_WORD_BYTES,
  SIGN,
  asBuffer,
  classOf,
  codePointAt,
  endOfWord,
  sequenceLength,
} from './characters.js';

const FNV_OFFSET = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

export interface Tokens {
  /** An id for each word and each sign, in order. White space leaves no token. */
  readonly ids: Int32Array;
  readonly words: number;
}

/**
 * Splits UTF-8 into tokens and gives each distinct one, ignoring case, a small integer. Matching
 * then works on integers. ASCII words are looked up by their bytes, without making a
 * string, which is several times faster than a regular expression and a `Map`.
 */
export class Lexicon {
  /** Each token in lower case, by id. */
  readonly spellings: string[] = [];
  private readonly idsBySpelling = new Map<string, number>();
  private readonly signIds = new Map<number, number>();
  /** Open addressing over pairs of (hash, id + 1). */
  private slots = new Int32Array(1 << 13);
  private usedSlots = 0;
  private scratch = new Int32Array(0);

  /** The id of a token that is already in lower case. */
  idOf(spelling: string): number {
    let id = this.idsBySpelling.get(spelling);
    if (id === undefined) {
      id = this.spellings.push(spelling) - 1;
      this.idsBySpelling.set(spelling, id);
    }
    return id;
  }

  /** `text` is a string or valid UTF-8. If `starts` is given, it receives the byte offset of each token. */
  tokenize(text: string | Uint8Array, starts?: Int32Array): Tokens {
    const bytes = asBuffer(text);
    const end = bytes.length;
    if (this.scratch.length < end) this.scratch = new Int32Array(end);
    const ids = this.scratch;
    let count = 0;
    let words = 0;
    let at = 0;
    while (at < end) {
      if (bytes[at] === 0x20) {
        at++;
        continue;
      }
      const start = at;
      if (starts) starts[count] = start;
      let hash = FNV_OFFSET;
      for (let letter; at < end && (letter = ASCII_WORD_BYTES[bytes[at]!]!) !== 0; at++) {
        hash = Math.imul(hash ^ letter, FNV_PRIME);
      }
      const asciiEnd = at;
      if (at < end && bytes[at]! >= 0x80) at = endOfWord(bytes, at);
      if (at > start) {
        words++;
        ids[count++] =
          at === asciiEnd
            ? this.asciiWordId(bytes, start, at, hash)
            : this.idOf(bytes.toString('utf8', start, at).toLowerCase());
      } else {
        const codePoint = codePointAt(bytes, at);
        if (classOf(codePoint) === SIGN) ids[count++] = this.signId(codePoint);
        at += sequenceLength(bytes[at]!);
      }
    }
    return { ids: ids.slice(0, count), words };
  }

  private signId(codePoint: number): number {
    let id = this.signIds.get(codePoint);
    if (id === undefined) this.signIds.set(codePoint, (id = this.idOf(String.fromCodePoint(codePoint))));
    return id;
  }

  private asciiWordId(bytes: Buffer, start: number, end: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const id = slots[slot + 1]! - 1;
      if (slots[slot] === hash && isSpelledBy(this.spellings[id]!, bytes, start, end)) return id;
    }
    const id = this.idOf(bytes.toString('latin1', start, end).toLowerCase());
    slots[slot] = hash;
    slots[slot + 1] = id + 1;
    if (++this.usedSlots * 4 > slots.length) this.slots = doubled(slots);
    return id;
  }
}

function isSpelledBy(spelling: string, bytes: Uint8Array, start: number, end: number): boolean {
  if (spelling.length !== end - start) return false;
  for (let at = start; at < end; at++) {
    if (spelling.charCodeAt(at - start) !== ASCII_WORD_BYTES[bytes[at]!]) return false;
  }
  return true;
}

function doubled(slots: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(slots.length * 2);
  const mask = larger.length - 2;
  for (let old = 0; old < slots.length; old += 2) {
    if (slots[old + 1] === 0) continue;
    const hash = slots[old]!;
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (larger[slot + 1] !== 0) slot = (slot + 2) & mask;
    larger[slot] = hash;
    larger[slot + 1] = slots[old + 1]!;
  }
  return larger;
}
