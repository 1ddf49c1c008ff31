import {
  type Code,
  I32,
  type Kernel,
  V128,
  assemble,
  call,
  i32,
  increase,
  locals,
  loopWhile,
  set,
  v128,
  when,
} from './assembler.js';

export const FILTER_BITS = 14;
export const FILTER_FACTOR = 0x9e3779b1;
export const EVERY_LIST = 0xff;
/** Sets four ASCII word characters in lower case, and turns a byte that was masked off into a space. */
export const LOWER_CASE = 0x20202020;
export const KEY_BYTES = 16;
export const BLOCK_BYTES = 32;
const CACHE_BITS = 17;

/** Where things lie in the kernels' memory. The text is last, and its edges follow it, as it has no fixed length. */
export const MASKS = 0;
export const FILTER = 1024;
export const CACHED_KEYS = FILTER + 2 ** FILTER_BITS;
const CACHED_NUMBERS = CACHED_KEYS + KEY_BYTES * 2 ** CACHE_BITS;
export const TEXT = CACHED_NUMBERS + 4 * 2 ** CACHE_BITS;

const [BLANK_SIGNS, NUMBER_OF] = [0, 1];
const { add, sub, and, or, xor, shl, shr, mul, below, select } = i32;
const every = (character: string): Code => v128.splat8(character.charCodeAt(0));

/** A bit for each of 16 bytes that is in a word. A byte beyond ASCII is, once the signs among those are blanked. */
function wordBits(bytes: Code): Code {
  const isLetter = v128.below8(v128.sub8(v128.or(bytes, every(' ')), every('a')), v128.splat8(26));
  const isDigit = v128.below8(v128.sub8(bytes, every('0')), v128.splat8(10));
  return v128.bitmask8(v128.or(v128.or(isLetter, isDigit), v128.or(v128.eq8(bytes, every('_')), bytes)));
}

/** Lists from `out` on where each word starts and ends, and returns the end of the list. Spaces follow the text. */
function findEdges(): Kernel {
  const [length, out, at, bits, changes, wasWord, low, high] = locals();
  const load = [set(low, v128.load(TEXT, at)), set(high, v128.load(TEXT + 16, at))];
  return {
    types: [I32, I32, I32, I32, V128, V128],
    body: [
      loopWhile(
        below(at, add(length, 1)),
        ...load,
        set(bits, or(v128.bitmask8(low), shl(v128.bitmask8(high), 16))),
        when(bits, [set(bits, call(BLANK_SIGNS, at, bits)), ...load]),
        set(bits, or(wordBits(low), shl(wordBits(high), 16))),
        set(changes, xor(bits, or(shl(bits, 1), wasWord))),
        set(wasWord, shr(bits, 31)),
        loopWhile(
          changes,
          i32.store(0, out, add(at, i32.ctz(changes))),
          increase(out, 4),
          set(changes, and(changes, sub(changes, 1))),
        ),
        increase(at, BLOCK_BYTES),
      ),
      out,
    ],
  };
}

/** Where the mask lies that keeps a word's bytes, of the first 16. */
function maskFor(length: Code): Code {
  return shl(select(length, KEY_BYTES, below(length, KEY_BYTES)), 4);
}

/** Keeps, in place of the edges, the start and the filter's bits of each word whose first four bytes have any. */
function sift(): Kernel {
  const [edge, end, out, start, key, lists] = locals();
  return {
    types: [I32, I32, I32, I32],
    body: [
      set(out, edge),
      loopWhile(
        below(edge, end),
        set(start, i32.load(0, edge)),
        set(lists, sub(i32.load(4, edge), start)),
        set(key, or(and(i32.load(TEXT, start), i32.load(MASKS, maskFor(lists))), LOWER_CASE)),
        set(
          lists,
          select(
            EVERY_LIST,
            i32.load8(FILTER, shr(mul(key, FILTER_FACTOR), 32 - FILTER_BITS)),
            and(key, 0x80808080),
          ),
        ),
        i32.store(0, out, start),
        i32.store(4, out, lists),
        increase(out, select(8, 0, lists)),
        increase(edge, 8),
      ),
      out,
    ],
  };
}

/**
 * Keeps, in place of the edges, each word's number unless it is negative. A word of under 16 ASCII characters is
 * its own key in a cache. The host numbers any other, and any that the cache lacks.
 */
function number(): Kernel {
  const [edge, end, out, start, length, slot, value, key] = locals();
  const lanes = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f].map((factor, lane) =>
    mul(v128.lane32(lane, key), factor),
  );
  return {
    types: [I32, I32, I32, I32, I32, V128],
    body: [
      set(out, edge),
      loopWhile(
        below(edge, end),
        set(start, i32.load(0, edge)),
        set(length, sub(i32.load(4, edge), start)),
        set(key, v128.or(v128.and(v128.load(TEXT, start), v128.load(MASKS, maskFor(length))), every(' '))),
        set(
          slot,
          shr(
            lanes.reduce((sum, lane) => add(sum, lane)),
            32 - CACHE_BITS,
          ),
        ),
        when(
          v128.allTrue8(v128.eq8(key, v128.load(CACHED_KEYS, shl(slot, 4)))),
          [set(value, i32.load(CACHED_NUMBERS, shl(slot, 2)))],
          [
            set(value, call(NUMBER_OF, start, length)),
            when(and(below(length, KEY_BYTES), i32.eqz(v128.bitmask8(key))), [
              v128.store(CACHED_KEYS, shl(slot, 4), key),
              i32.store(CACHED_NUMBERS, shl(slot, 2), value),
            ]),
          ],
        ),
        i32.store(0, out, value),
        increase(out, shl(shr(xor(value, -1), 31), 2)),
        increase(edge, 8),
      ),
      out,
    ],
  };
}

export type Kernels = Record<'findEdges' | 'sift' | 'number', (first: number, second: number) => number>;

export function kernelModule(): Uint8Array {
  return assemble(['blankSigns', 'numberOf'], { findEdges: findEdges(), sift: sift(), number: number() });
}
