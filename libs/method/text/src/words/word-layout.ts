// The memory layout and the tables that the kernels in `assembly/words.ts` share with their callers.
// AssemblyScript compiles this file too, so it may hold only integer constants.

/** A word's key is its first 16 bytes in lower case, padded with spaces. */
export const KEY_BYTES = 16;
/** The kernels classify this many bytes of text at a time, which gives a 32-bit mask. */
export const BLOCK_BYTES = 32;

/**
 * A `WordFilter` begins with three tables, indexed by a hash of the first eight bytes of a word, or of two words. An
 * entry has one bit for each list of phrases.
 */
export const FILTER_BITS = 14;
export const EVERY_LIST = 0xff;
/** The offset of the table of the lists in which a phrase may begin with the word. */
export const FIRST_WORDS = 0;
/** The offset of the table of the lists in which a phrase may have no second word directly after this first one. */
export const LONE_WORDS = 1 << FILTER_BITS;
/** The offset of the table of the lists in which a phrase may begin with the two words. */
export const WORD_PAIRS = 2 << FILTER_BITS;
/**
 * The offset of a 16-byte table for each of a word's first three letters, indexed by the letter's low four bits. The
 * phrases are spread over eight groups, and an entry has a bit for each group that may have the letter in that position.
 */
export const PREFIXES = 3 << FILTER_BITS;
export const PREFIX_LETTERS = 3;
export const FILTER_BYTES = PREFIXES + 64;

/** The cache of word numbers has sets of two slots, which fill one CPU cache line. A slot is a key and its number. */
export const CACHE_SET_BITS = 15;
export const CACHE_SLOT_BYTES = 32;

/** The address of the masks that `writeKeyMasks` writes. It is the same for the vocabulary's kernels. */
export const KEY_MASKS = 0;
export const KEY_MASKS_END = KEY_MASKS + 512;
/**
 * The address at which each kernel that reads the whole text leaves the number of edges, which is twice that of
 * words.
 */
export const EDGE_COUNT = KEY_MASKS_END;
export const FILTER = EDGE_COUNT + 512;
export const CACHE = FILTER + FILTER_BYTES;
/** The text has no fixed length, so it comes last. The lists that the kernels write follow it. */
export const TEXT = CACHE + ((2 * CACHE_SLOT_BYTES) << CACHE_SET_BITS);
