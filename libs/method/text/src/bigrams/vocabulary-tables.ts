import { STOP_WORDS } from '../stop-words.js';
import { HASH_FACTOR, KEY_BYTES } from '../words/word-keys.js';
import { runPasses } from '../words/word-pass.js';
import { numberingInto } from './paired-words.js';
import { type PerfectHash, perfectHash } from './perfect-hash.js';

/** The number of every word that the vocabulary lacks. It parts its neighbours, and is in no pair. */
export const OUTSIDE_VOCABULARY = 0;
/** Two words and their bigram's number. */
export const PAIR_FIELDS = 3;
export const [FIRST_FACTOR, PAIR_FACTOR] = [0x9e3779b1 | 0, 0x85ebca6b | 0];
/** Two hashes that are equal by chance are not so with the next salt. */
const SALTS = 8;
const KEYED = /^[a-z]{1,15}$/;

interface Table extends PerfectHash {
  readonly salt: number;
}

/** Plain data, which another thread can be given. */
export interface VocabularyTables {
  readonly bigrams: number;
  /** By number. */
  readonly spellings: readonly string[];
  /** Of the short ASCII words. Those that are left out before pairing have the number -1. */
  readonly words: Table & { readonly keys: Uint8Array; readonly numbers: Int32Array };
  /** The filter has two bits for each pair: most pairs of a text are unknown, and it stays in the processor's cache. */
  readonly pairs: Table & { readonly fields: Int32Array; readonly filter: Int32Array };
}

export const highFactor = (salt: number): bigint => 0xc2b2ae3d27d4eb4fn + 0x165667b19e3779fan * BigInt(salt);
export const secondFactor = (salt: number): number => (0xc2b2ae35 + Math.imul(0x27d4eb2e, salt)) | 0;

/** A vocabulary's words in order, as UTF-8, with any spaces and signs between them. */
export interface VocabularyText {
  readonly bytes: Uint8Array;
  /** In bigrams. */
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
  if (count !== words.length) throw notPairs();
  return {
    bigrams: vocabulary.length,
    spellings,
    words: withSalt((salt) => wordTable(spellings, salt)),
    pairs: withSalt((salt) => pairTable(words, salt)),
  };
}

function notPairs(): RangeError {
  return new RangeError('A vocabulary must be distinct pairs of words that are no stop words');
}

function withSalt<Made>(make: (salt: number) => Made | null): Made {
  for (let salt = 0; salt < SALTS; salt++) {
    const made = make(salt);
    if (made) return made;
  }
  throw notPairs();
}

function wordTable(spellings: readonly string[], salt: number): VocabularyTables['words'] | null {
  const all = [
    ...spellings,
    ...new Set([...STOP_WORDS, ...'a b c d e f g h i j k l m n o p q r s t u v w x y z'.split(' ')]),
  ];
  const places = all.flatMap((word, at) => (KEYED.test(word) ? at : []));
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
  const [hashes, marks] = [new Int32Array(bigrams), new Int32Array(bigrams)];
  const filter = new Int32Array(2 ** Math.ceil(Math.log2(bigrams / 4 + 2)));
  const [factor, shift] = [secondFactor(salt), Math.clz32(filter.length) + 1];
  for (let at = 0; at < bigrams; at++) {
    const hash = (hashes[at] = Math.imul(
      Math.imul(words[2 * at]!, FIRST_FACTOR) ^ words[2 * at + 1]!,
      PAIR_FACTOR,
    ));
    marks[at] = 2 * words[2 * at]! + Math.imul(words[2 * at + 1]!, factor);
    filter[hash >>> shift]! |= (1 << hash) | (1 << (hash >>> 5));
  }
  const found = perfectHash(hashes, marks);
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
