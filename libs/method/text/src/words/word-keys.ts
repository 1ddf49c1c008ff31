import { KEY_BYTES, KEY_MASKS } from './word-layout.js';

/** 2^64 divided by the golden ratio, the usual multiplier for multiplicative hashing. */
export const HASH_FACTOR = 0x9e3779b97f4a7c15n;
/** OR with this puts eight ASCII letters in lower case, and turns a zero byte into a space. */
export const LOWER_CASE = 0x2020202020202020n;

/** Writes a 16-byte mask for each length from 0 to 16, which keeps that many bytes of a key and clears the rest. */
export function writeKeyMasks(memory: Buffer): void {
  for (let length = 0; length <= KEY_BYTES; length++) {
    const mask = KEY_MASKS + length * KEY_BYTES;
    memory.fill(0xff, mask, mask + length);
  }
}
