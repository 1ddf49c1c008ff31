import {
  type Code,
  I32,
  I64,
  type Kernel,
  V128,
  call,
  i32,
  i64,
  increase,
  kernel,
  layOut,
  loopWhile,
  set,
  v128,
  when,
} from '@regdata/wasm';
import { HASH_FACTOR, KEY_BYTES, maskFor } from '../words/word-keys.js';
import { slotCode } from './perfect-hash.js';
import {
  FIRST_FACTOR,
  PAIR_FACTOR,
  PAIR_FIELDS,
  type VocabularyTables,
  highFactor,
  secondFactor,
} from './vocabulary-tables.js';

/** The words that the kernels take in one call. */
export const WORDS_AT_ONCE = 4096;

type Thing =
  | 'masks'
  | 'oddities'
  | 'edges'
  | 'numbers'
  | 'likelyPairs'
  | 'text'
  | 'tallies'
  | 'tallied'
  | `word${'Seeds' | 'Keys' | 'Numbers'}`
  | `pair${'Seeds' | 'Filter' | 'Fields'}`
  | `found${'Bigrams' | 'Counts'}`;

/** Where each thing lies in the kernels' memory. */
export type Layout = Readonly<Record<Thing, number>>;

/** The text has no fixed length, so it is last. */
function sizesOf({ bigrams, words, pairs }: VocabularyTables): Record<Thing, number> {
  return {
    masks: KEY_BYTES * (KEY_BYTES + 1),
    oddities: KEY_BYTES,
    edges: 8 * WORDS_AT_ONCE,
    /** The first is the last of the call before. */
    numbers: 4 * (WORDS_AT_ONCE + 2),
    likelyPairs: 8 * (WORDS_AT_ONCE + 1),
    wordSeeds: words.seeds.byteLength,
    wordKeys: words.keys.byteLength,
    wordNumbers: words.numbers.byteLength,
    pairSeeds: pairs.seeds.byteLength,
    pairFilter: pairs.filter.byteLength,
    pairFields: pairs.fields.byteLength,
    /** One more than there are bigrams, for the pairs that prove to be none. */
    tallies: 4 * (bigrams + 1),
    /** A bit for each tally that is not zero. */
    tallied: 4 * ((bigrams >> 5) + 1),
    foundBigrams: 4 * (bigrams + 1),
    foundCounts: 4 * (bigrams + 1),
    text: 0,
  };
}

export function layoutOf(tables: VocabularyTables): Layout {
  return layOut(sizesOf(tables));
}

const NUMBER_OF = 0;
const { add, sub, and, or, xor, shl, shr, mul, below, select } = i32;

/**
 * Lists the numbers of the paired words, and returns the length of that list in bytes. The host numbers a word that is odd:
 * one with an underscore, a character beyond ASCII or more than 15 letters.
 */
function numberWords({ words }: VocabularyTables, at: Layout): Kernel {
  const variables = {
    end: I32,
    out: I32,
    edge: I32,
    start: I32,
    length: I32,
    slot: I32,
    value: I32,
    hash: I64,
    key: V128,
    oddities: V128,
  };
  return kernel(variables, ({ end, out, edge, start, length, slot, value, hash, key, oddities }) => {
    const half = (lane: 0 | 1, factor: bigint): Code => i64.mul(v128.lane64(lane, key), i64.of(factor));
    const hasDigit = v128.any(v128.within8(key, '0', 10));
    const differs = v128.any(v128.xor(key, v128.load(at.wordKeys, shl(slot, 4))));
    return [
      set(oddities, v128.load(at.oddities, 0)),
      loopWhile(
        below(edge, end),
        set(start, i32.load(at.edges, edge)),
        set(length, sub(i32.load(at.edges + 4, edge), start)),
        set(
          key,
          v128.or(v128.and(v128.load(at.text, start), v128.load(at.masks, maskFor(length))), v128.every(' ')),
        ),
        set(hash, i64.add(half(0, HASH_FACTOR), half(1, highFactor(words.salt)))),
        set(slot, i64.topBits(hash, 32)),
        set(slot, slotCode(words, at.wordSeeds, slot, xor(slot, i32.wrap(hash)))),
        set(value, select(sub(0, hasDigit), i32.load(at.wordNumbers, shl(slot, 2)), differs)),
        when(v128.bitmask8(v128.saturatedAdd8(key, oddities)), set(value, call(NUMBER_OF, start, length))),
        i32.store(at.numbers + 4, out, value),
        increase(out, shl(shr(xor(value, -1), 31), 2)),
        increase(edge, 8),
      ),
      out,
    ];
  });
}

/** Counts the bigrams among the numbers. No branch depends on a table, so the processor waits for many reads at once. */
function tallyPairs({ bigrams, pairs }: VocabularyTables, at: Layout): Kernel {
  const variables = { end: I32, out: I32, place: I32, hash: I32, found: I32, pair: I64 };
  return kernel(variables, ({ end, out, place, hash, found, pair }) => {
    const [first, second] = [i32.wrap(pair), i64.topBits(pair, 32)];
    const takeHash = set(hash, mul(xor(mul(first, FIRST_FACTOR), second), PAIR_FACTOR));
    const sift = loopWhile(
      below(place, end),
      set(pair, i64.load(at.numbers, place)),
      takeHash,
      set(found, i32.load(at.pairFilter, shl(shr(hash, Math.clz32(pairs.filter.length) + 1), 2))),
      i64.store(at.likelyPairs, out, pair),
      increase(out, shl(and(and(shr(found, hash), shr(found, shr(hash, 5))), 1), 3)),
      increase(place, 4),
    );
    const lookUp = loopWhile(
      below(place, out),
      set(pair, i64.load(at.likelyPairs, place)),
      takeHash,
      set(
        found,
        mul(
          slotCode(pairs, at.pairSeeds, hash, add(shl(first, 1), mul(second, secondFactor(pairs.salt)))),
          4 * PAIR_FIELDS,
        ),
      ),
      set(
        found,
        select(i32.load(at.pairFields + 8, found), bigrams, i64.eq(pair, i64.load(at.pairFields, found))),
      ),
      i32.store(at.likelyPairs, place, found),
      increase(place, 8),
    );
    const tally = loopWhile(
      below(place, out),
      set(found, i32.load(at.likelyPairs, place)),
      set(hash, shl(found, 2)),
      i32.store(at.tallies, hash, add(i32.load(at.tallies, hash), 1)),
      set(hash, shl(shr(found, 5), 2)),
      i32.store(at.tallied, hash, or(i32.load(at.tallied, hash), shl(1, found))),
      increase(place, 8),
    );
    const keepLast = i32.store(at.numbers, 0, i32.load(at.numbers, end));
    return [sift, set(place, 0), lookUp, set(place, 0), tally, keepLast, out];
  });
}

/** Lists the tallies that are not zero, in order, and clears them. Returns the length of the lists in bytes. */
function takeTallies({ bigrams }: VocabularyTables, at: Layout): Kernel {
  return kernel({ out: I32, place: I32, bits: I32, tally: I32 }, ({ out, place, bits, tally }) => [
    loopWhile(
      below(place, 4 * ((bigrams >> 5) + 1)),
      set(bits, i32.load(at.tallied, place)),
      i32.store(at.tallied, place, 0),
      loopWhile(
        bits,
        set(tally, add(shl(place, 3), i32.ctz(bits))),
        i32.store(at.foundBigrams, out, tally),
        i32.store(at.foundCounts, out, i32.load(at.tallies, shl(tally, 2))),
        i32.store(at.tallies, shl(tally, 2), 0),
        increase(out, shl(below(tally, bigrams), 2)),
        set(bits, and(bits, sub(bits, 1))),
      ),
      increase(place, 4),
    ),
    out,
  ]);
}

export function vocabularyKernels(
  tables: VocabularyTables,
  layout: Layout,
): Record<'numberWords' | 'tallyPairs' | 'takeTallies', Kernel> {
  return {
    numberWords: numberWords(tables, layout),
    tallyPairs: tallyPairs(tables, layout),
    takeTallies: takeTallies(tables, layout),
  };
}
