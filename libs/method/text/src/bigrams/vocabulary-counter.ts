import { Machine } from '@regdata/wasm';
import { asBuffer } from '../characters.js';
import { KEY_BYTES, writeMasks } from '../words/word-keys.js';
import { type WordPass, runPasses } from '../words/word-pass.js';
import type { WordReader } from '../words/word-reader.js';
import type { BigramCounts } from './bigram-counter.js';
import { isPairedWord } from './paired-words.js';
import { type Layout, WORDS_AT_ONCE, layoutOf, vocabularyKernels } from './vocabulary-kernels.js';
import { OUTSIDE_VOCABULARY, type VocabularyTables } from './vocabulary-tables.js';

/** More than a stretch has, unless a word is very long. */
const USUAL_TEXT_BYTES = 1 << 18;
/** Added to a key, these set the top bit of an underscore, and of a last byte that is no space. */
const ODDITIES = [...new Array<number>(KEY_BYTES - 1).fill(1), 0x7f - 0x20];

/** Counts as `BigramCounter` does, but only the bigrams of a vocabulary, numbered as it lists them. */
export class VocabularyCounter {
  private readonly layout: Layout;
  private readonly machine: Machine<keyof ReturnType<typeof vocabularyKernels>>;
  private readonly numbers: Map<string, number>;

  constructor(tables: VocabularyTables) {
    const { words, pairs, spellings } = tables;
    const at = (this.layout = layoutOf(tables));
    this.numbers = new Map(spellings.map((word, number) => [word, number]));
    this.machine = new Machine(
      vocabularyKernels(tables, at),
      [(start, length) => this.numberOf(at.text + start, length)],
      at.text + USUAL_TEXT_BYTES,
    );
    const { bytes } = this.machine;
    const put = (table: ArrayBufferView, place: number): void =>
      bytes.set(new Uint8Array(table.buffer), place);
    writeMasks(bytes, at.masks);
    bytes.set(ODDITIES, at.oddities);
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

  /** Its result is good until the next text is counted. */
  pass(): WordPass<BigramCounts> {
    this.machine.integers[this.layout.numbers / 4] = OUTSIDE_VOCABULARY;
    return { take: (reader) => this.tally(reader), finish: () => this.takeTallies() };
  }

  private tally(reader: WordReader): void {
    const { machine, layout } = this;
    const [stretch, edges] = [reader.stretch(), reader.edges()];
    machine.reserve(layout.text + stretch.length + KEY_BYTES);
    machine.bytes.set(stretch, layout.text);
    for (let at = 0; at < edges.length; at += 2 * WORDS_AT_ONCE) {
      const some = edges.subarray(at, at + 2 * WORDS_AT_ONCE);
      machine.integers.set(some, layout.edges / 4);
      machine.kernels.tallyPairs(machine.kernels.numberWords(some.byteLength, 0), 0);
    }
  }

  private takeTallies(): BigramCounts {
    const { integers, kernels } = this.machine;
    const length = kernels.takeTallies(0, 0);
    const list = (place: number): Int32Array => integers.subarray(place / 4, (place + length) / 4);
    return { bigrams: list(this.layout.foundBigrams), counts: list(this.layout.foundCounts) };
  }

  private numberOf(start: number, length: number): number {
    const word = this.machine.bytes.toString('utf8', start, start + length).toLowerCase();
    return this.numbers.get(word) ?? (isPairedWord(word) ? OUTSIDE_VOCABULARY : -1);
  }
}
