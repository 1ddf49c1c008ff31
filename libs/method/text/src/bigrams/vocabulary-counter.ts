import { KernelInstance, layOut } from '@regdata/wasm';
import { asBuffer } from '../characters.js';
import vocabularyWasm from '../generated/vocabulary.js';
import { HASH_FACTOR, writeKeyMasks } from '../words/word-keys.js';
import { KEY_BYTES } from '../words/word-layout.js';
import { type WordPass, runPasses } from '../words/word-pass.js';
import type { WordReader } from '../words/word-reader.js';
import type { BigramCounts } from './bigram-counter.js';
import { isPairedWord } from './paired-words.js';
import { indexShift } from './perfect-hash.js';
import { EDGES, MAX_BATCH_WORDS, NUMBERS, TABLES } from './vocabulary-layout.js';
import { OUTSIDE_VOCABULARY, type VocabularyTables, highFactor, secondFactor } from './vocabulary-tables.js';

/** A chunk of text is smaller than this, unless it has a very long word. */
const USUAL_TEXT_BYTES = 1 << 18;

/** The functions that `assembly/vocabulary.ts` exports. */
interface Kernels {
  numberWords(edgesBytes: number): number;
  tallyPairs(numbersBytes: number): void;
  takeTallies(): number;
}

/** Counts as `BigramCounter` does, but only the bigrams of a vocabulary, numbered as it lists them. */
export class VocabularyCounter {
  private readonly layout: Readonly<Record<'text' | 'foundBigrams' | 'foundCounts', number>>;
  private readonly wasm: KernelInstance<Kernels>;
  private readonly numbers: Map<string, number>;

  constructor({ bigrams, words, pairs, spellings }: VocabularyTables) {
    const at = (this.layout = layOut(TABLES, {
      wordSeeds: words.seeds.byteLength,
      wordKeys: words.keys.byteLength,
      wordNumbers: words.numbers.byteLength,
      pairSeeds: pairs.seeds.byteLength,
      pairFilter: pairs.filter.byteLength,
      pairFields: pairs.fields.byteLength,
      // One spare tally counts the pairs that pass the filter but are not in the vocabulary.
      tallies: 4 * (bigrams + 1),
      talliedBits: 4 * ((bigrams >> 5) + 1),
      foundBigrams: 4 * (bigrams + 1),
      foundCounts: 4 * (bigrams + 1),
      // The text has no fixed length, so it comes last.
      text: 0,
    }));
    this.numbers = new Map(spellings.map((word, number) => [word, number]));
    this.wasm = new KernelInstance(vocabularyWasm, at.text + USUAL_TEXT_BYTES, {
      ...at,
      bigramCount: bigrams,
      wordTableSize: words.size,
      wordSeedShift: indexShift(words.seeds),
      hashFactor: HASH_FACTOR,
      highFactor: highFactor(words.salt),
      pairTableSize: pairs.size,
      pairSeedShift: indexShift(pairs.seeds),
      pairFilterShift: indexShift(pairs.filter),
      secondFactor: secondFactor(pairs.salt),
      numberOf: (start, length) => this.numberOf(at.text + start, length),
    });
    const { bytes } = this.wasm;
    const put = (table: ArrayBufferView, address: number): void =>
      bytes.set(new Uint8Array(table.buffer), address);
    writeKeyMasks(bytes);
    put(words.seeds, at.wordSeeds);
    put(words.keys, at.wordKeys);
    put(words.numbers, at.wordNumbers);
    put(pairs.seeds, at.pairSeeds);
    put(pairs.filter, at.pairFilter);
    put(pairs.fields, at.pairFields);
  }

  count(text: string | Uint8Array): BigramCounts {
    const { bigrams, counts } = runPasses(asBuffer(text), this.pass())[0]!;
    return { bigrams: bigrams.slice(), counts: counts.slice() };
  }

  /** Returns a pass that counts one text. Its result is valid only until the next text is counted. */
  pass(): WordPass<BigramCounts> {
    this.wasm.integers[NUMBERS / 4] = OUTSIDE_VOCABULARY;
    return { take: (reader) => this.tally(reader), finish: () => this.takeTallies() };
  }

  private tally(reader: WordReader): void {
    const { wasm, layout } = this;
    const [chunk, edges] = [reader.chunk(), reader.edges()];
    wasm.reserve(layout.text + chunk.length + KEY_BYTES);
    wasm.bytes.set(chunk, layout.text);
    for (let at = 0; at < edges.length; at += 2 * MAX_BATCH_WORDS) {
      const batch = edges.subarray(at, at + 2 * MAX_BATCH_WORDS);
      wasm.integers.set(batch, EDGES / 4);
      wasm.kernels.tallyPairs(wasm.kernels.numberWords(batch.byteLength));
    }
  }

  private takeTallies(): BigramCounts {
    const { integers, kernels } = this.wasm;
    const length = kernels.takeTallies();
    const list = (address: number): Int32Array => integers.subarray(address / 4, (address + length) / 4);
    return { bigrams: list(this.layout.foundBigrams), counts: list(this.layout.foundCounts) };
  }

  private numberOf(start: number, length: number): number {
    const word = this.wasm.bytes.toString('utf8', start, start + length).toLowerCase();
    return this.numbers.get(word) ?? (isPairedWord(word) ? OUTSIDE_VOCABULARY : -1);
  }
}
