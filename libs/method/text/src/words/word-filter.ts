import { WORD_CHARACTER } from '../characters.js';
import { HASH_FACTOR, LOWER_CASE } from './word-keys.js';

export const EVERY_LIST = 0xff;
export const FILTER_BITS = 14;
/**
 * Three tables, by hashes of words' first eight bytes. They have a bit for each list with a phrase that may begin with a
 * word, with a word that no other follows, and with two words.
 */
export const [FIRST_WORDS, LONE_WORDS, WORD_PAIRS] = [0, 1 << FILTER_BITS, 2 << FILTER_BITS];
/**
 * A table for each of a word's first letters, by the letter's low four bits, so that SIMD looks up 16 at once. The phrases
 * are dealt into eight groups, and it has a bit for each group that may have the letter there.
 */
export const [FIRST_LETTERS, LETTERS] = [3 << FILTER_BITS, 3];
export const FILTER_BYTES = FIRST_LETTERS + 64;

/** Says of most words that no phrase begins with them. */
export class WordFilter {
  readonly bits = new Uint8Array(FILTER_BYTES);
  private readonly beginnings = new Set<string>();

  add([first = '', second = '']: readonly string[], list: number): void {
    this.addBeginning(Buffer.from(first.toLowerCase()).subarray(0, LETTERS));
    this.mark(FIRST_WORDS, keyOf(first), list);
    if (WORD_CHARACTER.test(second)) this.mark(WORD_PAIRS, keyOf(first) * HASH_FACTOR + keyOf(second), list);
    else this.mark(LONE_WORDS, keyOf(first), list);
  }

  private addBeginning(letters: Buffer): void {
    if (this.beginnings.has(letters.toString('hex'))) return;
    const group = 1 << (this.beginnings.add(letters.toString('hex')).size % 8);
    for (let letter = 0; letter < LETTERS; letter++) {
      for (let low = 0; low < 16; low++)
        if (((letters[letter] ?? low) & 15) === low) this.bits[FIRST_LETTERS + 16 * letter + low]! |= group;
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
