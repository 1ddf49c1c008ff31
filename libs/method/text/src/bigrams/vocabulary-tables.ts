import { STOP_WORDS } from '../stop-words.js';
import { HASH_FACTOR } from '../words/word-keys.js';
import { KEY_BYTES } from '../words/word-layout.js';
import { runPasses } from '../words/word-pass.js';
import { numberingInto } from './paired-words.js';
import { type PerfectHash, indexShift, perfectHash } from './perfect-hash.js';
import { FIRST_FACTOR, PAIR_FACTOR, PAIR_FIELDS } from './vocabulary-layout.js';

/** The number of every word that the vocabulary lacks. Such a word separates its neighbours, and is in no pair. */
export const OUTSIDE_VOCABULARY = 0;
/** If two keys collide by chance, the table is built again with another salt, up to this many times. */
const MAX_SALTS = 8;
/** The word table holds only words that fit in a key. */
const FITS_KEY = /^[a-z]{1,15}$/;

interface Table extends PerfectHash {
  readonly salt: number;
}

/** The tables that a `VocabularyCounter` reads. They are plain data, so they can be sent to another thread. */
export interface VocabularyTables {
  readonly bigrams: number;
  /** The vocabulary's words, indexed by their numbers. */
  readonly spellings: readonly string[];
  /** The hash table of short ASCII words. Stop words and single letters have the number -1. */
  readonly words: Table & { readonly keys: Uint8Array; readonly numbers: Int32Array };
  /** The hash table of pairs of word numbers, and a Bloom filter in which each pair sets two bits. */
  readonly pairs: Table & { readonly fields: Int32Array; readonly filter: Int32Array };
}

/** The multiplier for the second half of a word's key. */
export const highFactor = (salt: number): bigint => 0xc2b2ae3d27d4eb4fn + 0x165667b19e3779fan * BigInt(salt);
/** The multiplier for the second word in a pair's fingerprint. */
export const secondFactor = (salt: number): number => (0xc2b2ae35 + Math.imul(0x27d4eb2e, salt)) | 0;

/** A vocabulary's words in order, as UTF-8, with any spaces and signs between them. */
export interface VocabularyText {
  readonly bytes: Uint8Array;
  /** The number of bigrams. */
  readonly length: number;
}

export function vocabularyTables(vocabulary: readonly string[] | VocabularyText): VocabularyTables {
  const spellings = [''];
  const numbering = numberingInto(spellings);
  const words = new Int32Array(2 * vocabulary.length);
  let count = 0;
  runPasses('bytes' in vocabulary ? vocabulary.bytes : Buffer.from(vocabulary.join('\n')), {
    take(reader) {
      const numbers = reader.number(numbering);
      if ((count += numbers.length) <= words.length) words.set(numbers, count - numbers.length);
    },
    finish: () => undefined,
  });
  if (count !== words.length) throw invalidVocabulary();
  return {
    bigrams: vocabulary.length,
    spellings,
    words: withSalt((salt) => wordTable(spellings, salt)),
    pairs: withSalt((salt) => pairTable(words, salt)),
  };
}

function invalidVocabulary(): RangeError {
  return new RangeError('A vocabulary must be distinct pairs of words that are no stop words');
}

function withSalt<Built>(build: (salt: number) => Built | null): Built {
  for (let salt = 0; salt < MAX_SALTS; salt++) {
    const built = build(salt);
    if (built) return built;
  }
  throw invalidVocabulary();
}

function wordTable(spellings: readonly string[], salt: number): VocabularyTables['words'] | null {
  const all = [
    ...spellings,
    ...new Set([...STOP_WORDS, ...'a b c d e f g h i j k l m n o p q r s t u v w x y z'.split(' ')]),
  ];
  const places = all.flatMap((word, at) => (FITS_KEY.test(word) ? at : []));
  const halves = new BigUint64Array(2 * places.length);
  Buffer.from(halves.buffer).write(places.map((at) => all[at]!.padEnd(KEY_BYTES)).join(''), 'latin1');
  const factor = highFactor(salt);
  const wide = new Int32Array(
    BigUint64Array.from(places, (_place, at) => halves[2 * at]! * HASH_FACTOR + halves[2 * at + 1]! * factor)
      .buffer,
  );
  const hashes = Int32Array.from(places, (_place, at) => wide[2 * at + 1]!);
  const found = perfectHash(
    hashes,
    hashes.map((hash, at) => hash ^ wide[2 * at]!),
  );
  if (!found) return null;
  const { slots, ...table } = found;
  const [keys, numbers] = [new BigUint64Array(2 * table.size), new Int32Array(table.size)];
  for (let at = 0; at < slots.length; at++) {
    keys[2 * slots[at]!] = halves[2 * at]!;
    keys[2 * slots[at]! + 1] = halves[2 * at + 1]!;
    numbers[slots[at]!] = places[at]! < spellings.length ? places[at]! : -1;
  }
  return { ...table, salt, keys: new Uint8Array(keys.buffer), numbers };
}

function pairTable(words: Int32Array, salt: number): VocabularyTables['pairs'] | null {
  const bigrams = words.length / 2;
  const [hashes, fingerprints] = [new Int32Array(bigrams), new Int32Array(bigrams)];
  const filter = new Int32Array(2 ** Math.ceil(Math.log2(bigrams / 4 + 2)));
  const [factor, shift] = [secondFactor(salt), indexShift(filter)];
  for (let at = 0; at < bigrams; at++) {
    const hash = (hashes[at] = Math.imul(
      Math.imul(words[2 * at]!, FIRST_FACTOR) ^ words[2 * at + 1]!,
      PAIR_FACTOR,
    ));
    fingerprints[at] = 2 * words[2 * at]! + Math.imul(words[2 * at + 1]!, factor);
    filter[hash >>> shift]! |= (1 << hash) | (1 << (hash >>> 5));
  }
  const found = perfectHash(hashes, fingerprints);
  if (!found) return null;
  const { slots, ...table } = found;
  const fields = new Int32Array(PAIR_FIELDS * table.size).fill(-1);
  for (let at = 0; at < bigrams; at++) {
    fields[PAIR_FIELDS * slots[at]!] = words[2 * at]!;
    fields[PAIR_FIELDS * slots[at]! + 1] = words[2 * at + 1]!;
    fields[PAIR_FIELDS * slots[at]! + 2] = at;
  }
  return { ...table, salt, fields, filter };
}
