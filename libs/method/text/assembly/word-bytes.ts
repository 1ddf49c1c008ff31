// Operations on the bytes of words, which the word kernels and the vocabulary kernels share.
import { KEY_BYTES } from '../src/words/word-layout.js';

/** The multiplier with which TypeScript hashed the keys in the tables. */
export declare const hashFactor: u64;

/** OR with a space puts an ASCII letter in lower case, and leaves a digit as it is. */
export const SPACE: u32 = 0x20;

export function splat(byte: u32): v128 {
  return i8x16.splat(i8(byte));
}

/** Returns the offset, from `KEY_MASKS`, of the mask that keeps the bytes of a word of this length. */
export function keyMaskFor(length: u32): u32 {
  return select<u32>(length, KEY_BYTES, length < u32(KEY_BYTES)) * KEY_BYTES;
}

/** Returns the size of a 32-bit word number if it is to be kept, and 0 if it is negative. */
export function keptBytes(number: i32): u32 {
  return (~number >>> 31) << 2;
}
