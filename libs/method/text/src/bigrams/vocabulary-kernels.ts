import {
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
  | 'keys'
  | 'numbers'
  | 'likelyPairs'
  | 'text'
  | 'tallies'
  | 'tallied'
  | `word${'Seeds' | 'Keys' | 'Numbers'}`
  | `pair${'Slots' | 'Seeds' | 'Filter' | 'Fields'}`
  | `found${'Bigrams' | 'Counts'}`;

/** Where each thing lies in the kernels' memory. */
export type Layout = Readonly<Record<Thing, number>>;

/** The text has no fixed length, so it is last. */
function sizesOf({ bigrams, words, pairs }: VocabularyTables): Record<Thing, number> {
  return {
    masks: KEY_BYTES * (KEY_BYTES + 1),
    oddities: KEY_BYTES,
    edges: 8 * WORDS_AT_ONCE,
    keys: KEY_BYTES * WORDS_AT_ONCE,
    /** The first is the last of the call before. */
    numbers: 4 * (WORDS_AT_ONCE + 2),
    likelyPairs: 8 * (WORDS_AT_ONCE + 1),
    /** For each likely pair its slot, and then its bigram. */
    pairSlots: 8 * WORDS_AT_ONCE,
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

/** Over a list of eight-byte items. The processor overlaps more turns of a short loop, so three are quicker than one. */
function loopOver(place: Local, end: Local): (...steps: Code[]) => Code {
  return (...steps) => [set(place, 0), loopWhile(below(place, end), steps, increase(place, 8))];
}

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
    const forEachWord = loopOver(edge, end);
    const keyPlace = shl(edge, 1);
    const half = (offset: number, factor: bigint): Code =>
      i64.mul(i64.load(at.keys + offset, keyPlace), i64.of(factor));
    // A word's slot takes the place of its start, and the number for when the table lacks it that of its end.
    const [slots, fallbacks] = [at.edges, at.edges + 4];
    const makeKeys = forEachWord(
      set(start, i32.load(at.edges, edge)),
      set(length, sub(i32.load(at.edges + 4, edge), start)),
      set(
        key,
        v128.or(v128.and(v128.load(at.text, start), v128.load(at.masks, maskFor(length))), v128.every(' ')),
      ),
      v128.store(at.keys, keyPlace, key),
      i32.store(fallbacks, edge, sub(0, v128.any(v128.within8(key, '0', 10)))),
      when(
        v128.bitmask8(v128.saturatedAdd8(key, oddities)),
        i32.store(fallbacks, edge, call(NUMBER_OF, start, length)),
      ),
    );
    const findSlots = forEachWord(
      set(hash, i64.add(half(0, HASH_FACTOR), half(8, highFactor(words.salt)))),
      set(slot, i64.topBits(hash, 32)),
      i32.store(slots, edge, slotCode(words, at.wordSeeds, slot, xor(slot, i32.wrap(hash)))),
    );
    const differs = v128.any(v128.xor(v128.load(at.keys, keyPlace), v128.load(at.wordKeys, shl(slot, 4))));
    const takeNumbers = forEachWord(
      set(slot, i32.load(slots, edge)),
      set(value, select(i32.load(fallbacks, edge), i32.load(at.wordNumbers, shl(slot, 2)), differs)),
      i32.store(at.numbers + 4, out, value),
      increase(out, shl(shr(xor(value, -1), 31), 2)),
    );
    return [set(oddities, v128.load(at.oddities, 0)), makeKeys, findSlots, takeNumbers, out];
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
    const forEachLikely = loopOver(place, out);
    const slot = slotCode(
      pairs,
      at.pairSeeds,
      hash,
      add(shl(first, 1), mul(second, secondFactor(pairs.salt))),
    );
    const findSlots = forEachLikely(
      set(pair, i64.load(at.likelyPairs, place)),
      takeHash,
      i32.store(at.pairSlots, place, mul(slot, 4 * PAIR_FIELDS)),
    );
    const isKnown = i64.eq(i64.load(at.likelyPairs, place), i64.load(at.pairFields, found));
    const lookUp = forEachLikely(
      set(found, i32.load(at.pairSlots, place)),
      i32.store(at.pairSlots, place, select(i32.load(at.pairFields + 8, found), bigrams, isKnown)),
    );
    const tally = forEachLikely(
      set(found, i32.load(at.pairSlots, place)),
      set(hash, shl(found, 2)),
      i32.store(at.tallies, hash, add(i32.load(at.tallies, hash), 1)),
      set(hash, shl(shr(found, 5), 2)),
      i32.store(at.tallied, hash, or(i32.load(at.tallied, hash), shl(1, found))),
    );
    const keepLast = i32.store(at.numbers, 0, i32.load(at.numbers, end));
    return [sift, findSlots, lookUp, tally, keepLast, out];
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
