// Kernels that count the bigrams of a fixed vocabulary. `VocabularyCounter` calls them, and `vocabularyTables` builds
// the two perfect hash tables that they read: one of words, and one of pairs of word numbers.
//
// The tables are larger than the CPU's fast caches, so the time goes into waiting for memory. Each kernel is therefore
// split into short loops in which no branch depends on a table. The CPU then runs many iterations ahead, and waits for
// their loads at the same time.
//
// `word`, `candidate` and `out` are byte offsets in the lists of the current batch.
import {
  CANDIDATES,
  DROPPED_BITS,
  EDGES,
  FIRST_FACTOR,
  KEYS,
  NUMBERS,
  PAIR_FACTOR,
  PAIR_FIELDS,
  PAIR_LOOKUPS,
  WORD_LOOKUPS,
} from '../src/bigrams/vocabulary-layout.js';
import { KEY_BYTES, KEY_MASKS } from '../src/words/word-layout.js';
import { SPACE, hashFactor, keptBytes, keyMaskFor, splat } from './word-bytes.js';

// These are the addresses of the regions that `VocabularyCounter` lays out.
declare const wordSeeds: u32;
declare const wordKeys: u32;
declare const wordNumbers: u32;
declare const pairSeeds: u32;
declare const pairFilter: u32;
declare const pairFields: u32;
declare const tallies: u32;
declare const talliedBits: u32;
declare const foundBigrams: u32;
declare const foundCounts: u32;
declare const text: u32;

// These describe the tables. A 32-bit hash is shifted right to index the seeds or the filter.
declare const bigramCount: u32;
declare const wordTableSize: u32;
declare const wordSeedShift: u32;
declare const highFactor: u64;
declare const pairTableSize: u32;
declare const pairSeedShift: u32;
declare const pairFilterShift: u32;
declare const secondFactor: u32;

/** Returns the number of any word, given its offset in the text, or -1 if the word is left out before pairing. */
declare function numberOf(start: u32, length: u32): i32;

/**
 * Lists the numbers of the words whose edges fill `edgesBytes`, and returns the length of that list in bytes.
 *
 *     for each word:
 *       if it is a stop word, a single letter, or not all letters:  skip it
 *       else:  append its number in the vocabulary, or 0 if it has none
 *
 * - The table holds the stop words and the single letters too, with the number -1, so one look-up decides all cases.
 * - A word of up to 15 ASCII letters is its own key, and is compared as one vector.
 * - A word with an underscore, a non-ASCII character or more than 15 bytes is rare, and TypeScript numbers it.
 * - Each number is written, and `out` advances only if it is wanted.
 */
export function numberWords(edgesBytes: u32): u32 {
  makeKeys(edgesBytes);
  findWordSlots(edgesBytes);
  return listNumbers(edgesBytes);
}

function makeKeys(edgesBytes: u32): void {
  for (let word: u32 = 0; word < edgesBytes; word += 8) {
    const start = load<u32>(word, EDGES);
    const length = load<u32>(word, EDGES + 4) - start;
    const key = v128.or(
      v128.and(v128.load(text + start), v128.load(keyMaskFor(length), KEY_MASKS)),
      splat(SPACE),
    );
    v128.store(word << 1, key, KEYS);
    // Of the ASCII bytes in a key, only a digit has bit 4 set and bit 6 clear. The shifts move those bits to the top.
    const digits = i8x16.bitmask(v128.andnot(i64x2.shl(key, 3), i64x2.shl(key, 1)));
    // This is the word's number if the table lacks it: negative if it has a digit, and otherwise 0.
    store<i32>(word, -digits, WORD_LOOKUPS + 4);
    // An underscore is 0x7f in a key, so adding 1 sets its top bit. A non-ASCII byte has that bit already.
    const rareBytes = i8x16.bitmask(i8x16.add_sat_u(key, splat(1)));
    if (rareBytes | u32(length >= u32(KEY_BYTES)))
      store<i32>(word, numberOf(start, length), WORD_LOOKUPS + 4);
  }
}

function findWordSlots(edgesBytes: u32): void {
  for (let word: u32 = 0; word < edgesBytes; word += 8) {
    const wideHash = load<u64>(word << 1, KEYS) * hashFactor + load<u64>(word << 1, KEYS + 8) * highFactor;
    const hash = u32(wideHash >> 32);
    const seed = load<u32>(wordSeeds + ((hash >> wordSeedShift) << 2));
    store<u32>(word, slotOf(hash ^ u32(wideHash), seed, wordTableSize), WORD_LOOKUPS);
  }
}

function listNumbers(edgesBytes: u32): u32 {
  let out: u32 = 0;
  for (let word: u32 = 0; word < edgesBytes; word += 8) {
    const slot = load<u32>(word, WORD_LOOKUPS);
    const isAbsent = v128.any_true(
      v128.xor(v128.load(word << 1, KEYS), v128.load(wordKeys + slot * KEY_BYTES)),
    );
    const number = select(load<i32>(word, WORD_LOOKUPS + 4), load<i32>(wordNumbers + (slot << 2)), isAbsent);
    store<i32>(out, number, NUMBERS + 4);
    out += keptBytes(number);
  }
  return out;
}

/**
 * Adds the bigrams among the numbers that `numberWords` listed to the tallies.
 *
 *     for each pair of neighbouring numbers:
 *       if the pair is in the vocabulary:  tallies[its bigram] += 1
 *
 * - Most pairs of a text are not in the vocabulary. A Bloom filter that fits in the CPU's cache discards them first.
 *   Both of a pair's bits lie in one integer, so the test takes one load.
 * - Neighbouring numbers are loaded and compared as one 64-bit integer.
 * - A false positive of the filter is counted in a spare tally after the last, which avoids a branch.
 * - A bit set records which tallies are not zero, so that `takeTallies` need not read them all.
 */
export function tallyPairs(numbersBytes: u32): void {
  const candidatesEnd = filterPairs(numbersBytes);
  findPairSlots(candidatesEnd);
  findBigrams(candidatesEnd);
  tallyBigrams(candidatesEnd);
  // The last word pairs with the first of the next batch.
  store<u32>(NUMBERS, load<u32>(numbersBytes, NUMBERS));
}

function filterPairs(numbersBytes: u32): u32 {
  let candidatesEnd: u32 = 0;
  for (let word: u32 = 0; word < numbersBytes; word += 4) {
    const pair = load<u64>(word, NUMBERS);
    const hash = hashOf(pair);
    const filterBits = load<u32>(pairFilter + ((hash >> pairFilterShift) << 2));
    store<u64>(candidatesEnd, pair, CANDIDATES);
    // A shift uses only the low five bits of its count, so these test two different fields of the hash.
    candidatesEnd += ((filterBits >> hash) & (filterBits >> (hash >> 5)) & 1) << 3;
  }
  return candidatesEnd;
}

function findPairSlots(candidatesEnd: u32): void {
  for (let candidate: u32 = 0; candidate < candidatesEnd; candidate += 8) {
    const pair = load<u64>(candidate, CANDIDATES);
    const seed = load<u32>(pairSeeds + ((hashOf(pair) >> pairSeedShift) << 2));
    const slot = slotOf((u32(pair) << 1) + u32(pair >> 32) * secondFactor, seed, pairTableSize);
    store<u32>(candidate, pairFields + slot * (4 * PAIR_FIELDS), PAIR_LOOKUPS);
  }
}

function findBigrams(candidatesEnd: u32): void {
  for (let candidate: u32 = 0; candidate < candidatesEnd; candidate += 8) {
    const fields = load<u32>(candidate, PAIR_LOOKUPS);
    const isPresent = load<u64>(candidate, CANDIDATES) === load<u64>(fields);
    store<u32>(candidate, select(load<u32>(fields, 8), bigramCount, isPresent), PAIR_LOOKUPS + 4);
  }
}

function tallyBigrams(candidatesEnd: u32): void {
  for (let candidate: u32 = 0; candidate < candidatesEnd; candidate += 8) {
    const bigram = load<u32>(candidate, PAIR_LOOKUPS + 4);
    const tally = tallies + (bigram << 2);
    store<u32>(tally, load<u32>(tally) + 1);
    const bits = talliedBits + ((bigram >> 5) << 2);
    store<u32>(bits, load<u32>(bits) | (1 << bigram));
  }
}

/**
 * Lists the bigrams that were found, in order, and their counts. Returns the length of either list in bytes.
 *
 *     for each bigram:
 *       if tallies[bigram] != 0:  append the bigram and its tally, and set the tally to 0
 *
 * - A text has few of the bigrams, so the bit set skips 32 tallies at a time.
 * - The spare tally is cleared like the others, but `out` does not advance over it.
 */
export function takeTallies(): u32 {
  let out: u32 = 0;
  for (let first: u32 = 0; first <= bigramCount; first += 32) {
    const bits = talliedBits + (first >> 3);
    let remaining = load<u32>(bits);
    store<u32>(bits, 0);
    for (; remaining !== 0; remaining &= remaining - 1) {
      const bigram = first + ctz(remaining);
      const tally = tallies + (bigram << 2);
      store<u32>(foundBigrams + out, bigram);
      store<u32>(foundCounts + out, load<u32>(tally));
      store<u32>(tally, 0);
      out += u32(bigram < bigramCount) << 2;
    }
  }
  return out;
}

function hashOf(pair: u64): u32 {
  return ((u32(pair) * FIRST_FACTOR) ^ u32(pair >> 32)) * PAIR_FACTOR;
}

/**
 * Returns the slot that `perfectHash` gave a key, from the key's fingerprint and its bucket's seed. A multiplication and
 * a shift scale the result to the table's size, which is quicker than a remainder.
 */
function slotOf(fingerprint: u32, seed: u32, tableSize: u32): u32 {
  const mixed = ((fingerprint | 1) * seed) >> DROPPED_BITS;
  return u32((u64(mixed) * u64(tableSize)) >> (32 - DROPPED_BITS));
}
