import {
  CONSTANTS_END,
  type Code,
  I32,
  I64,
  type Kernel,
  type Local,
  V128,
  call,
  i32,
  i64,
  increase,
  kernel,
  loopWhile,
  set,
  v128,
  when,
} from '@regdata/wasm';
import {
  EVERY_LIST,
  FILTER_BITS,
  FILTER_BYTES,
  FIRST_LETTERS,
  FIRST_WORDS,
  LETTERS,
  LONE_WORDS,
  WORD_PAIRS,
} from './word-filter.js';
import { HASH_FACTOR, KEY_BYTES, LOWER_CASE, maskFor } from './word-keys.js';

export const BLOCK_BYTES = 32;
/** More than most blocks have. */
const [EDGES_AT_ONCE, LIKELY_AT_ONCE] = [14, 2];
const CACHE_BITS = 16;
/** A key and its number. Two slots share a line of the processor's cache. */
const SLOT_BYTES = 32;
/** Of a word's bytes, only digits have neither of these bits. */
const NO_DIGIT = 0xc0;

/** Where things lie in the kernels' memory. The text is last, and its edges follow it, as it has no fixed length. */
export const MASKS = CONSTANTS_END;
/** Where a kernel that gives a list leaves the number of edges. */
export const EDGE_COUNT = MASKS + 512;
export const FILTER = MASKS + 1024;
export const CACHE = FILTER + FILTER_BYTES;
export const TEXT = CACHE + SLOT_BYTES * 2 ** CACHE_BITS;

const [BLANK_SIGNS, NUMBER_OF] = [0, 1];
const { add, sub, and, or, xor, shl, shr, mul, below, select } = i32;
const { every } = v128;

/** A bit for each of 16 bytes that is in a word. A byte beyond ASCII is, once the signs among those are blanked. */
function wordBits(bytes: Code): Code {
  const isLetter = v128.within8(v128.or(bytes, every(' ')), 'a', 26);
  const isDigit = v128.within8(bytes, '0', 10);
  return v128.bitmask8(v128.or(v128.or(isLetter, isDigit), v128.or(v128.eq8(bytes, every('_')), bytes)));
}

/** Runs `step` for each block of the text, with a bit in `changes` wherever a word starts or ends. Spaces follow the text. */
function overBlocks(
  step: (locals: Record<'out' | 'at' | 'bits' | 'changes' | 'own', Local>) => Code,
): Kernel {
  const variables = {
    length: I32,
    out: I32,
    at: I32,
    bits: I32,
    changes: I32,
    wasWord: I32,
    own: I32,
    edges: I32,
    low: V128,
    high: V128,
  };
  return kernel(variables, ({ length, out, at, bits, changes, wasWord, own, edges, low, high }) => {
    const load = [set(low, v128.load(TEXT, at)), set(high, v128.load(TEXT + 16, at))];
    return [
      loopWhile(
        below(at, add(length, 1)),
        load,
        when(v128.bitmask8(v128.or(low, high)), [
          set(bits, call(BLANK_SIGNS, at, or(v128.bitmask8(low), shl(v128.bitmask8(high), 16)))),
          load,
        ]),
        set(bits, or(wordBits(low), shl(wordBits(high), 16))),
        set(changes, xor(bits, or(shl(bits, 1), wasWord))),
        set(wasWord, shr(bits, 31)),
        increase(edges, i32.popcnt(changes)),
        step({ out, at, bits, changes, own }),
        increase(at, BLOCK_BYTES),
      ),
      i32.store(EDGE_COUNT, 0, edges),
      out,
    ];
  });
}

/** Lists the place of each bit, `atOnce` at a time. A loop that ended at the last bit would mostly be mispredicted. */
function listBits(bits: Local, atOnce: number, { out, at, own }: Record<'out' | 'at' | 'own', Local>): Code {
  const some = [
    Array.from({ length: atOnce }, (_none, place) => [
      i32.store(4 * place, out, add(at, i32.ctz(bits))),
      set(bits, and(bits, sub(bits, 1))),
    ]),
    increase(out, 4 * atOnce),
  ];
  return [set(own, add(out, shl(i32.popcnt(bits), 2))), some, loopWhile(bits, some), set(out, own)];
}

/** Lists from `out` on where each word starts and ends, and returns the end of the list. */
function findEdges(): Kernel {
  return overBlocks((locals) => listBits(locals.changes, EDGES_AT_ONCE, locals));
}

/** Lists from `out` on the start of each word whose first letters pass the filter, or are not ASCII. */
function findLikely(): Kernel {
  const mayBegin = (offset: number, at: Code): Code => {
    const letters = Array.from({ length: LETTERS }, (_none, letter) => v128.load(TEXT + offset + letter, at));
    const groups = letters.map((bytes, letter) =>
      v128.swizzle8(v128.load(FILTER + FIRST_LETTERS + 16 * letter, 0), v128.and(bytes, every(15))),
    );
    // Adding sets the top bit of a byte that has any.
    const hasGroup = v128.saturatedAdd8(
      groups.reduce((all, each) => v128.and(all, each)),
      every(0x7f),
    );
    return v128.bitmask8(letters.reduce((any, each) => v128.or(any, each), hasGroup));
  };
  return overBlocks(({ bits, changes, ...locals }) => [
    set(bits, and(and(bits, changes), or(mayBegin(0, locals.at), shl(mayBegin(16, locals.at), 16)))),
    listBits(bits, LIKELY_AT_ONCE, locals),
  ]);
}

/** Eight bytes of a word in lower case, with spaces for those that the mask takes off. */
function keyAt(offset: number, start: Code, mask: Code): Code {
  return i64.or(i64.and(i64.load(TEXT + offset, start), i64.load(MASKS + offset, mask)), i64.of(LOWER_CASE));
}

const isAscii = (key: Code): Code => i64.eqz(i64.and(key, i64.of(0x8080808080808080n)));

/** Lists, after the likely words, the start and the filter's bits of each that has any, alone or with the next word. */
function sift(): Kernel {
  const variables = {
    place: I32,
    end: I32,
    out: I32,
    start: I32,
    bits: I32,
    step: I32,
    lists: I32,
    key: I64,
    next: I64,
  };
  return kernel(variables, ({ place, end, out, start, bits, step, lists, key, next }) => {
    const hashOf = (value: Code): Code => i64.mul(value, i64.of(HASH_FACTOR));
    const bitsIn = (table: number, value: Code): Code =>
      i32.load8(FILTER + table, i64.topBits(hashOf(value), FILTER_BITS));
    const firstRun = (marks: Code): Code => i32.ctz(xor(marks, -1));
    const allowed = or(bitsIn(LONE_WORDS, key), bitsIn(WORD_PAIRS, i64.add(hashOf(key), next)));
    const isNextKnown = and(below(step, BLOCK_BYTES - 8), isAscii(next));
    return [
      set(out, end),
      loopWhile(
        below(place, end),
        set(start, i32.load(0, place)),
        set(bits, or(wordBits(v128.load(TEXT, start)), shl(wordBits(v128.load(TEXT + 16, start)), 16))),
        set(key, keyAt(0, start, maskFor(firstRun(bits)))),
        // Adding one clears the first word's bits, which leaves the next word's the lowest.
        set(step, i32.ctz(and(bits, add(bits, 1)))),
        set(next, keyAt(0, add(start, step), maskFor(firstRun(shr(bits, step))))),
        set(lists, and(bitsIn(FIRST_WORDS, key), select(allowed, EVERY_LIST, isNextKnown))),
        set(lists, select(lists, EVERY_LIST, isAscii(key))),
        i32.store(0, out, start),
        i32.store(4, out, lists),
        increase(out, shl(below(0, lists), 3)),
        increase(place, 4),
      ),
      out,
    ];
  });
}

/**
 * Lists, after the edges, each word's number unless it is negative. A word of under 16 ASCII characters is
 * its own key in a cache. The host numbers any other, and any that the cache lacks. Words that begin with a digit,
 * which are most of the rare ones, share one key. Two integers make a quicker key than one vector.
 */
function number(): Kernel {
  const variables = {
    edge: I32,
    end: I32,
    out: I32,
    start: I32,
    length: I32,
    slot: I32,
    value: I32,
    low: I64,
    high: I64,
  };
  return kernel(variables, ({ edge, end, out, start, length, slot, value, low, high }) => {
    const hash = i64.add(i64.mul(low, i64.of(HASH_FACTOR)), i64.mul(high, i64.of(0xc2b2ae3d27d4eb4fn)));
    // A word that is pushed out of its slot waits in the one beside it.
    const spare = add(slot, SLOT_BYTES);
    const holdsKey = (at: Code): Code =>
      i64.eqz(i64.or(i64.xor(low, i64.load(CACHE, at)), i64.xor(high, i64.load(CACHE + 8, at))));
    const takeValue = (at: Code): Code => set(value, i32.load(CACHE + KEY_BYTES, at));
    const findAndKeep = [
      when(holdsKey(spare), [takeValue(spare)], [set(value, call(NUMBER_OF, start, length))]),
      when(and(below(length, KEY_BYTES), isAscii(i64.or(low, high))), [
        ...[0, 8, KEY_BYTES].map((field) => i64.store(CACHE + field, spare, i64.load(CACHE + field, slot))),
        i64.store(CACHE, slot, low),
        i64.store(CACHE + 8, slot, high),
        i32.store(CACHE + KEY_BYTES, slot, value),
      ]),
    ];
    return [
      set(out, end),
      loopWhile(
        below(edge, end),
        set(start, i32.load(0, edge)),
        set(length, sub(i32.load(4, edge), start)),
        set(slot, select(maskFor(length), 0, and(i32.load8(TEXT, start), NO_DIGIT))),
        set(low, keyAt(0, start, slot)),
        set(high, keyAt(8, start, slot)),
        set(slot, mul(i64.topBits(hash, CACHE_BITS - 1), 2 * SLOT_BYTES)),
        when(holdsKey(slot), [takeValue(slot)], findAndKeep),
        i32.store(0, out, value),
        increase(out, shl(shr(xor(value, -1), 31), 2)),
        increase(edge, 8),
      ),
      out,
    ];
  });
}

export function wordKernels(): Record<'countEdges' | 'findLikely' | 'findEdges' | 'sift' | 'number', Kernel> {
  return {
    countEdges: overBlocks(() => []),
    findLikely: findLikely(),
    findEdges: findEdges(),
    sift: sift(),
    number: number(),
  };
}
