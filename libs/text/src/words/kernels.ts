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

export const FILTER_BITS = 14;
/** The three tables of a `WordFilter`. */
export const [FIRST_WORDS, LONE_WORDS, WORD_PAIRS, FILTER_BYTES] = [
  0,
  1 << FILTER_BITS,
  2 << FILTER_BITS,
  3 << FILTER_BITS,
];
export const HASH_FACTOR = 0x9e3779b97f4a7c15n;
export const EVERY_LIST = 0xff;
/** Sets eight ASCII word characters in lower case, and turns a byte that was masked off into a space. */
export const LOWER_CASE = 0x2020202020202020n;
export const KEY_BYTES = 16;
export const BLOCK_BYTES = 32;
/** More than most blocks have. A loop that ended at each block's last edge would mostly be mispredicted. */
const EDGES_AT_ONCE = 14;
const CACHE_BITS = 16;
/** A key and its number. Two slots share a line of the processor's cache. */
const SLOT_BYTES = 32;
/** Of a word's bytes, only digits have neither of these bits. */
const NO_DIGIT = 0xc0;

/** Where things lie in the kernels' memory. The text is last, and its edges follow it, as it has no fixed length. */
export const MASKS = CONSTANTS_END;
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
function overBlocks(step: (locals: Record<'out' | 'at' | 'changes' | 'next', Local>) => Code): Kernel {
  const variables = {
    length: I32,
    out: I32,
    at: I32,
    bits: I32,
    changes: I32,
    wasWord: I32,
    next: I32,
    low: V128,
    high: V128,
  };
  return kernel(variables, ({ length, out, at, bits, changes, wasWord, next, low, high }) => {
    const load = [set(low, v128.load(TEXT, at)), set(high, v128.load(TEXT + 16, at))];
    return [
      loopWhile(
        below(at, add(length, 1)),
        load,
        set(bits, or(v128.bitmask8(low), shl(v128.bitmask8(high), 16))),
        when(bits, [set(bits, call(BLANK_SIGNS, at, bits)), load]),
        set(bits, or(wordBits(low), shl(wordBits(high), 16))),
        set(changes, xor(bits, or(shl(bits, 1), wasWord))),
        set(wasWord, shr(bits, 31)),
        step({ out, at, changes, next }),
        increase(at, BLOCK_BYTES),
      ),
      out,
    ];
  });
}

function countEdges(): Kernel {
  return overBlocks(({ out, changes }) => increase(out, i32.popcnt(changes)));
}

/** Lists from `out` on where each word starts and ends, and returns the end of the list. */
function findEdges(): Kernel {
  return overBlocks(({ out, at, changes, next }) => [
    set(next, add(out, shl(i32.popcnt(changes), 2))),
    loopWhile(
      changes,
      Array.from({ length: EDGES_AT_ONCE }, (_none, edge) => [
        i32.store(4 * edge, out, add(at, i32.ctz(changes))),
        set(changes, and(changes, sub(changes, 1))),
      ]),
      increase(out, 4 * EDGES_AT_ONCE),
    ),
    set(out, next),
  ]);
}

/** One for each length of a word, up to a whole key. */
export function writeMasks(memory: Buffer, place: number): void {
  for (let length = 0; length <= KEY_BYTES; length++)
    memory.fill(0xff, place + length * KEY_BYTES, place + length * KEY_BYTES + length);
}

/** Where the mask lies that keeps a word's bytes, of the first 16. */
export function maskFor(length: Code): Code {
  return shl(select(length, KEY_BYTES, below(length, KEY_BYTES)), 4);
}

/** Eight bytes of a word in lower case, with spaces for those that the mask takes off. */
function keyAt(offset: number, start: Code, mask: Code): Code {
  return i64.or(i64.and(i64.load(TEXT + offset, start), i64.load(MASKS + offset, mask)), i64.of(LOWER_CASE));
}

const isAscii = (key: Code): Code => i64.eqz(i64.and(key, i64.of(0x8080808080808080n)));

/** Lists, after the edges, the start and the filter's bits of each word that has any, alone or with the next. */
function sift(): Kernel {
  const variables = { edge: I32, end: I32, out: I32, allowed: I32, lists: I32, key: I64, next: I64 };
  return kernel(variables, ({ edge, end, out, allowed, lists, key, next }) => {
    const keyOf = (offset: number): Code =>
      keyAt(0, i32.load(offset, edge), maskFor(sub(i32.load(offset + 4, edge), i32.load(offset, edge))));
    const hashOf = (value: Code): Code => i64.mul(value, i64.of(HASH_FACTOR));
    const bitsIn = (table: number, value: Code): Code =>
      i32.load8(FILTER + table, i64.topBits(hashOf(value), FILTER_BITS));
    const narrow = when(below(add(edge, 8), end), [
      set(next, keyOf(8)),
      set(allowed, or(bitsIn(LONE_WORDS, key), bitsIn(WORD_PAIRS, i64.add(hashOf(key), next)))),
      set(lists, select(and(lists, allowed), lists, isAscii(i64.or(key, next)))),
    ]);
    const list = [
      i32.store(0, out, i32.load(0, edge)),
      i32.store(4, out, lists),
      increase(out, shl(below(0, lists), 3)),
    ];
    return [
      set(out, end),
      loopWhile(
        below(edge, end),
        set(key, keyOf(0)),
        set(lists, select(bitsIn(FIRST_WORDS, key), EVERY_LIST, isAscii(key))),
        when(lists, [narrow, list]),
        increase(edge, 8),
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

export function wordKernels(): Record<'countEdges' | 'findEdges' | 'sift' | 'number', Kernel> {
  return { countEdges: countEdges(), findEdges: findEdges(), sift: sift(), number: number() };
}
