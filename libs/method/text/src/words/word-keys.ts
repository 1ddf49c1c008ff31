import { type Code, i32 } from '@regdata/wasm';

// A word's key is its first bytes in lower case, and then spaces.

export const KEY_BYTES = 16;
export const HASH_FACTOR = 0x9e3779b97f4a7c15n;
/** Sets eight ASCII word characters in lower case, and turns a byte that was masked off into a space. */
export const LOWER_CASE = 0x2020202020202020n;

/** One for each length of a word, up to a whole key. */
export function writeMasks(memory: Buffer, place: number): void {
  for (let length = 0; length <= KEY_BYTES; length++)
    memory.fill(0xff, place + length * KEY_BYTES, place + length * KEY_BYTES + length);
}

/** Where the mask lies that keeps a word's bytes, of the first 16. */
export function maskFor(length: Code): Code {
  return i32.shl(i32.select(length, KEY_BYTES, i32.below(length, KEY_BYTES)), 4);
}
