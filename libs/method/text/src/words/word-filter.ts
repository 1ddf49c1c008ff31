import { WORD_CHARACTER } from '../characters.js';
import { HASH_FACTOR, LOWER_CASE } from './word-keys.js';
import {
  FILTER_BITS,
  FILTER_BYTES,
  FIRST_WORDS,
  LONE_WORDS,
  PREFIXES,
  PREFIX_LETTERS,
  WORD_PAIRS,
} from './word-layout.js';

export { EVERY_LIST } from './word-layout.js';

/**
 * The tables with which `WordReader.sift` rules out most words as the start of a phrase. Like a Bloom filter, they give
 * false positives but no false negatives. `word-layout.ts` describes each table.
 */
export class WordFilter {
  readonly bits = new Uint8Array(FILTER_BYTES);
  private readonly prefixes = new Set<string>();

  /** Adds a phrase, given as its tokens, to one of eight lists. */
  add([first = '', second = '']: readonly string[], list: number): void {
    this.addPrefix(Buffer.from(first.toLowerCase()).subarray(0, PREFIX_LETTERS));
    this.mark(FIRST_WORDS, keyOf(first), list);
    if (WORD_CHARACTER.test(second)) this.mark(WORD_PAIRS, keyOf(first) * HASH_FACTOR + keyOf(second), list);
    else this.mark(LONE_WORDS, keyOf(first), list);
  }

  private addPrefix(letters: Buffer): void {
    if (this.prefixes.has(letters.toString('hex'))) return;
    const group = 1 << (this.prefixes.add(letters.toString('hex')).size % 8);
    for (let letter = 0; letter < PREFIX_LETTERS; letter++) {
      for (let low = 0; low < 16; low++)
        if (((letters[letter] ?? low) & 15) === low) this.bits[PREFIXES + 16 * letter + low]! |= group;
    }
  }

  private mark(table: number, key: bigint, list: number): void {
    this.bits[table + Number(BigInt.asUintN(64, key * HASH_FACTOR) >> BigInt(64 - FILTER_BITS))]! |=
      1 << list;
  }
}

function keyOf(word: string): bigint {
  return Buffer.from(word.toLowerCase().padEnd(8)).readBigUInt64LE() | LOWER_CASE;
}
