// SIMD kernels that find, filter and number the words of UTF-8 text. `WordReader` calls them.
//
// A word is a run of letters, digits and underscores. Its "edges" are the offset of its first byte and the offset just
// after its last. The caller pads the text with spaces, so the last word ends and a load may run past the end.
//
// `at` and `start` are offsets in the text. Lists of 32-bit integers are passed by address, and `out` is the address of
// the next item to write.
import {
  BLOCK_BYTES,
  CACHE,
  CACHE_SET_BITS,
  CACHE_SLOT_BYTES,
  EDGE_COUNT,
  EVERY_LIST,
  FILTER,
  FILTER_BITS,
  FIRST_WORDS,
  KEY_BYTES,
  KEY_MASKS,
  LONE_WORDS,
  PREFIXES,
  TEXT,
  WORD_PAIRS,
} from '../src/words/word-layout.js';
import { SPACE, hashFactor, keptBytes, keyMaskFor, splat } from './word-bytes.js';

/**
 * Overwrites with spaces the non-ASCII characters of a block that are not letters or digits, given their bytes'
 * mask.
 */
declare function blankNonWordCharacters(at: u32, nonAscii: u32): void;
/** Returns the number of any word, or a negative number if the word is to be left out. */
declare function numberOf(start: u32, length: u32): i32;

const DIGIT_0: u32 = 0x30;
const UNDERSCORE: u32 = 0x5f;
const LETTER_A: u32 = 0x61;
const EIGHT_SPACES: u64 = 0x2020202020202020;
const NON_ASCII_BITS: u64 = 0x8080808080808080;
/** Of the bytes in a word, only the ASCII digits have neither of these bits. */
const NON_DIGIT_BITS: u32 = 0xc0;

/**
 * Stores the number of edges at `EDGE_COUNT`.
 *
 *     for at in 0..length:
 *       if isInWord(text[at]) != isInWord(text[at - 1]):  count += 1
 *
 * - A block of 32 bytes is classified at once, into a mask with a bit for each byte. XOR with the same mask shifted by
 *   one gives the edges.
 * - Non-ASCII characters are rare and need Unicode tables, so TypeScript blanks those that are not part of a word. Any
 *   non-ASCII byte that remains is in a word.
 */
export function countEdges(length: u32): void {
  let count: u32 = 0;
  let previous: u32 = 0;
  for (let at: u32 = 0; at <= length; at += BLOCK_BYTES) {
    const inWord = classifyBlock(at);
    count += popcnt(edgesOf(inWord, previous));
    previous = inWord;
  }
  store<u32>(EDGE_COUNT, count);
}

/**
 * Lists the edges from the address `list` on, and returns the end of the list. It also does what `countEdges` does.
 *
 *     for at in 0..length:
 *       if isInWord(text[at]) != isInWord(text[at - 1]):  append at
 *
 * - The edges of a block are found as in `countEdges`.
 * - The CPU would mispredict the end of a loop over the bits of a mask in most blocks. So 14 offsets are written
 *   regardless, which is more than most blocks have, and the next block overwrites the excess.
 */
export function findEdges(length: u32, list: u32): u32 {
  let listEnd = list;
  let previous: u32 = 0;
  for (let at: u32 = 0; at <= length; at += BLOCK_BYTES) {
    const inWord = classifyBlock(at);
    let edges = edgesOf(inWord, previous);
    let out = listEnd;
    listEnd += popcnt(edges) << 2;
    do {
      store<u32>(out, at + ctz(edges));
      store<u32>(out, at + ctz((edges &= edges - 1)), 4);
      store<u32>(out, at + ctz((edges &= edges - 1)), 8);
      store<u32>(out, at + ctz((edges &= edges - 1)), 12);
      store<u32>(out, at + ctz((edges &= edges - 1)), 16);
      store<u32>(out, at + ctz((edges &= edges - 1)), 20);
      store<u32>(out, at + ctz((edges &= edges - 1)), 24);
      store<u32>(out, at + ctz((edges &= edges - 1)), 28);
      store<u32>(out, at + ctz((edges &= edges - 1)), 32);
      store<u32>(out, at + ctz((edges &= edges - 1)), 36);
      store<u32>(out, at + ctz((edges &= edges - 1)), 40);
      store<u32>(out, at + ctz((edges &= edges - 1)), 44);
      store<u32>(out, at + ctz((edges &= edges - 1)), 48);
      store<u32>(out, at + ctz((edges &= edges - 1)), 52);
      edges &= edges - 1;
      out += 56;
    } while (edges !== 0);
    previous = inWord;
  }
  store<u32>(EDGE_COUNT, (listEnd - list) >> 2);
  return listEnd;
}

/**
 * Lists the start of each word whose first three bytes may begin a phrase, and returns the end of the list. It also does
 * what `countEdges` does.
 *
 *     for each word:
 *       groups = prefixes[0][word[0] & 15] & prefixes[1][word[1] & 15] & prefixes[2][word[2] & 15]
 *       if groups != 0, or one of the three bytes is not ASCII:  append the word's start
 *
 * - Each table has 16 entries, so one swizzle looks up 16 bytes, as in Hyperscan's Teddy algorithm. Every offset is
 *   tested, and the mask of word starts then discards most.
 * - Few words pass, so two offsets are written regardless, for the reason given at `findEdges`.
 */
export function findCandidates(length: u32, list: u32): u32 {
  let listEnd = list;
  let count: u32 = 0;
  let previous: u32 = 0;
  for (let at: u32 = 0; at <= length; at += BLOCK_BYTES) {
    const inWord = classifyBlock(at);
    const edges = edgesOf(inWord, previous);
    count += popcnt(edges);
    const low = matchPrefixes(v128.load(at, TEXT), v128.load(at, TEXT + 1), v128.load(at, TEXT + 2));
    const high = matchPrefixes(v128.load(at, TEXT + 16), v128.load(at, TEXT + 17), v128.load(at, TEXT + 18));
    let candidates = inWord & edges & (low | (high << 16));
    let out = listEnd;
    listEnd += popcnt(candidates) << 2;
    do {
      store<u32>(out, at + ctz(candidates));
      store<u32>(out, at + ctz((candidates &= candidates - 1)), 4);
      candidates &= candidates - 1;
      out += 8;
    } while (candidates !== 0);
    previous = inWord;
  }
  store<u32>(EDGE_COUNT, count);
  return listEnd;
}

/**
 * Finds the lists of phrases that may match at each candidate. It writes pairs of a start and a mask of lists from
 * `candidatesEnd` on, and returns their end. There may be false positives, but no false negatives.
 *
 *     for each candidate word:
 *       lists = firstWords[hash(word)] & (loneWords[hash(word)] | wordPairs[hash(word, next word)])
 *       if lists != 0:  append (start, lists)
 *
 * - One mask of 32 bytes gives the word's length, and the next word's start and length, without a loop.
 * - Only eight bytes of a word are hashed, so its key is one integer.
 * - A word that is not ASCII passes every test, because its lower case is not known here. So does a next word that
 *   begins too late to lie within the mask.
 * - Each pair is written, and `out` advances only if it is wanted, which avoids an unpredictable branch.
 */
export function filterCandidates(candidates: u32, candidatesEnd: u32): u32 {
  let out = candidatesEnd;
  for (let candidate = candidates; candidate < candidatesEnd; candidate += 4) {
    const start = load<u32>(candidate);
    const inWord = wordMask(v128.load(start, TEXT), v128.load(start, TEXT + 16));
    const key = firstHalfOfKey(start, keyMaskFor(ctz(~inWord)));
    // Adding one carries through the first word's bits and clears them, so the lowest bit left is the next word's start.
    const distance = ctz(inWord & (inWord + 1));
    const nextKey = firstHalfOfKey(start + distance, keyMaskFor(ctz(~(inWord >> distance))));
    const isNextKnown = u32(distance < u32(BLOCK_BYTES - 8)) & isAscii(nextKey);

    const asFirst: u32 = load<u8>(filterIndex(key), FILTER + FIRST_WORDS);
    const alone: u32 = load<u8>(filterIndex(key), FILTER + LONE_WORDS);
    const withNext: u32 = load<u8>(filterIndex(key * hashFactor + nextKey), FILTER + WORD_PAIRS);
    const listsIfAscii = asFirst & select<u32>(alone | withNext, EVERY_LIST, isNextKnown);
    const lists = select<u32>(listsIfAscii, EVERY_LIST, isAscii(key));
    store<u32>(out, start);
    store<u32>(out, lists, 4);
    out += u32(lists !== 0) << 3;
  }
  return out;
}

/**
 * Lists the words' numbers from `edgesEnd` on, and returns the end of the list.
 *
 *     for each word:
 *       number = numberOf(word)
 *       if number >= 0:  append number
 *
 * - A call to TypeScript is slow, so its answers are kept in a two-way set-associative cache, with the more recent word
 *   of a set in its first slot. Only ASCII words of under 16 bytes are cached, because their key is the whole word.
 * - Most rare words begin with a digit, and all of those are left out. They share the empty key, so they evict nothing.
 * - The key is two 64-bit integers, which are quicker to hash and compare than one vector.
 * - Each number is written, and `out` advances only if it is wanted, which avoids an unpredictable branch.
 */
export function numberWords(edges: u32, edgesEnd: u32): u32 {
  let out = edgesEnd;
  for (let edge = edges; edge < edgesEnd; edge += 8) {
    const start = load<u32>(edge);
    const length = load<u32>(edge, 4) - start;
    const mask = select<u32>(keyMaskFor(length), 0, load<u8>(start, TEXT) & NON_DIGIT_BITS);
    const low = firstHalfOfKey(start, mask);
    const high = secondHalfOfKey(start, mask);
    const hash = low * hashFactor + high * 0xc2b2ae3d27d4eb4f;
    const slot = u32(hash >> (64 - CACHE_SET_BITS)) * (2 * CACHE_SLOT_BYTES);
    const number = holdsKey(slot, low, high)
      ? cachedNumber(slot)
      : findAndCache(slot, low, high, start, length);
    store<i32>(out, number);
    out += keptBytes(number);
  }
  return out;
}

/**
 * Numbers a word that is not in the first slot of its set, and puts it there. The word that was there moves to the
 * second.
 */
function findAndCache(slot: u32, low: u64, high: u64, start: u32, length: u32): i32 {
  const secondSlot = slot + CACHE_SLOT_BYTES;
  const number = holdsKey(secondSlot, low, high) ? cachedNumber(secondSlot) : numberOf(start, length);
  if (u32(length < u32(KEY_BYTES)) & isAscii(low | high)) {
    writeSlot(secondSlot, load<u64>(slot, CACHE), load<u64>(slot, CACHE + 8), cachedNumber(slot));
    writeSlot(slot, low, high, number);
  }
  return number;
}

function holdsKey(slot: u32, low: u64, high: u64): bool {
  return ((low ^ load<u64>(slot, CACHE)) | (high ^ load<u64>(slot, CACHE + 8))) === 0;
}

function cachedNumber(slot: u32): i32 {
  return load<i32>(slot, CACHE + KEY_BYTES);
}

function writeSlot(slot: u32, low: u64, high: u64, number: i32): void {
  store<u64>(slot, low, CACHE);
  store<u64>(slot, high, CACHE + 8);
  store<i32>(slot, number, CACHE + KEY_BYTES);
}

/** Returns a bit for each byte of the block at `at` that is in a word. */
function classifyBlock(at: u32): u32 {
  let low = v128.load(at, TEXT);
  let high = v128.load(at, TEXT + 16);
  if (i8x16.bitmask(v128.or(low, high)) !== 0) {
    blankNonWordCharacters(at, i8x16.bitmask(low) | (i8x16.bitmask(high) << 16));
    low = v128.load(at, TEXT);
    high = v128.load(at, TEXT + 16);
  }
  return wordMask(low, high);
}

function wordMask(low: v128, high: v128): u32 {
  return i8x16.bitmask(wordBytesOf(low)) | (i8x16.bitmask(wordBytesOf(high)) << 16);
}

/** Sets the top bit of each byte that is in a word. A non-ASCII byte has that bit already. */
function wordBytesOf(bytes: v128): v128 {
  return v128.or(
    v128.or(lettersOf(bytes), digitsOf(bytes)),
    v128.or(i8x16.eq(bytes, splat(UNDERSCORE)), bytes),
  );
}

function digitsOf(bytes: v128): v128 {
  return inRange(bytes, DIGIT_0, 10);
}

function lettersOf(bytes: v128): v128 {
  return inRange(v128.or(bytes, splat(SPACE)), LETTER_A, 26);
}

/**
 * Marks each byte that is one of the `count` values from `first` on. x86 compares only signed bytes in one instruction,
 * so the range is first moved to begin at -128.
 */
function inRange(bytes: v128, first: u32, count: u32): v128 {
  return i8x16.lt_s(i8x16.add(bytes, splat(0x80 - first)), splat(0x80 + count));
}

/** Returns a bit wherever a word starts or ends, given the masks of a block and of the block before it. */
function edgesOf(inWord: u32, previous: u32): u32 {
  return inWord ^ ((inWord << 1) | (previous >> 31));
}

/** Returns a bit for each of 16 offsets at which a phrase may begin, given the three bytes from each offset on. */
function matchPrefixes(first: v128, second: v128, third: v128): u32 {
  const groups = v128.and(v128.and(groupsWith(first, 0), groupsWith(second, 1)), groupsWith(third, 2));
  // A saturating addition of 0x7f sets the top bit of every byte that is not zero.
  const hasGroup = i8x16.add_sat_u(groups, splat(0x7f));
  return i8x16.bitmask(v128.or(v128.or(hasGroup, first), v128.or(second, third)));
}

function groupsWith(letters: v128, position: u32): v128 {
  return i8x16.swizzle(v128.load(FILTER + PREFIXES + 16 * position), v128.and(letters, splat(15)));
}

function firstHalfOfKey(start: u32, mask: u32): u64 {
  return (load<u64>(start, TEXT) & load<u64>(mask, KEY_MASKS)) | EIGHT_SPACES;
}

function secondHalfOfKey(start: u32, mask: u32): u64 {
  return (load<u64>(start, TEXT + 8) & load<u64>(mask, KEY_MASKS + 8)) | EIGHT_SPACES;
}

function isAscii(key: u64): u32 {
  return u32((key & NON_ASCII_BITS) === 0);
}

function filterIndex(key: u64): u32 {
  return u32((key * hashFactor) >> (64 - FILTER_BITS));
}
