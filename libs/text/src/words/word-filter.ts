import { WORD_CHARACTER } from '../characters.js';
import {
  FILTER_BITS,
  FILTER_BYTES,
  FIRST_WORDS,
  HASH_FACTOR,
  LONE_WORDS,
  LOWER_CASE,
  WORD_PAIRS,
} from './kernels.js';

/**
 * By hashes of words' first eight bytes, a bit for each list with a phrase that may begin so: with one word, with one
 * that no other follows, and with two.
 */
export class WordFilter {
  readonly bits = new Uint8Array(FILTER_BYTES);

  add([first = '', second = '']: readonly string[], list: number): void {
    this.mark(FIRST_WORDS, keyOf(first), list);
    if (WORD_CHARACTER.test(second)) this.mark(WORD_PAIRS, keyOf(first) * HASH_FACTOR + keyOf(second), list);
    else this.mark(LONE_WORDS, keyOf(first), list);
  }

  private mark(table: number, key: bigint, list: number): void {
    this.bits[table + Number(BigInt.asUintN(64, key * HASH_FACTOR) >> BigInt(64 - FILTER_BITS))]! |=
      1 << list;
  }
}

function keyOf(word: string): bigint {
  return Buffer.from(word.toLowerCase().padEnd(8)).readBigUInt64LE() | LOWER_CASE;
}
