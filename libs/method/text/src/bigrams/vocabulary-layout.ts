// The memory layout and the hash constants that the kernels in `assembly/vocabulary.ts` share with their callers.
// AssemblyScript compiles this file too, so it may hold only integer constants.
import { KEY_BYTES, KEY_MASKS_END } from '../words/word-layout.js';

/** A slot of the pair table holds the numbers of two words and then the number of their bigram. */
export const PAIR_FIELDS = 3;
/** The hash of a pair of word numbers is `((first * FIRST_FACTOR) ^ second) * PAIR_FACTOR`, in 32 bits. */
export const FIRST_FACTOR = 0x9e3779b1 | 0;
export const PAIR_FACTOR = 0x85ebca6b | 0;
/**
 * A perfect hash drops these low bits of a 32-bit product, so that scaling it by a table's size is exact in a
 * double.
 */
export const DROPPED_BITS = 5;

/** The kernels take at most this many words in one call. */
export const MAX_BATCH_WORDS = 4096;
/** A list that is written without branches needs space for an extra item. A whole cache line keeps the next aligned. */
const SPARE_BYTES = 64;

/** The address of the start and the end of each word. */
export const EDGES = KEY_MASKS_END;
/** The address of each word's key. */
export const KEYS = EDGES + 8 * MAX_BATCH_WORDS;
/**
 * The address of two integers for each word: its slot in the word table, and its number if the slot holds another
 * word.
 */
export const WORD_LOOKUPS = KEYS + KEY_BYTES * MAX_BATCH_WORDS;
/** The address of the words' numbers. The first is that of the previous batch's last word. */
export const NUMBERS = WORD_LOOKUPS + 8 * MAX_BATCH_WORDS;
/** The address of the pairs of numbers that passed the Bloom filter. */
export const CANDIDATES = NUMBERS + 4 * MAX_BATCH_WORDS + SPARE_BYTES;
/** The address of two integers for each candidate: the address of its slot in the pair table, and its bigram. */
export const PAIR_LOOKUPS = CANDIDATES + 8 * MAX_BATCH_WORDS + SPARE_BYTES;
/** The regions whose size depends on the vocabulary begin here. */
export const TABLES = PAIR_LOOKUPS + 8 * MAX_BATCH_WORDS;
