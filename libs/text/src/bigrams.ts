import { asBuffer } from './characters.js';
import { PairIndex } from './pair-index.js';
import { STOP_WORDS } from './stop-words.js';
import { type WordPass, runPasses } from './words/word-pass.js';
import type { Numbering } from './words/word-reader.js';

/** A text's distinct bigrams, by ascending number, and how often each occurs. */
export interface BigramCounts {
  readonly bigrams: Int32Array;
  readonly counts: Int32Array;
}

/** The number of every word that a fixed vocabulary lacks. It parts its neighbours, and is in no pair. */
const OUTSIDE_VOCABULARY = 2 ** 30 - 1;
const LETTERS = /^\p{L}{2,}$/u;

/** `word` is in lower case. */
export function isPairedWord(word: string): boolean {
  return LETTERS.test(word) && !STOP_WORDS.has(word);
}

/** Counts pairs of neighbouring words of two or more letters, once stop words and all else are removed. */
export class BigramCounter {
  private readonly spellings: string[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly numbering: Numbering = (word) => {
    const number = this.numbers.get(word);
    if (number !== undefined) return number;
    if (!isPairedWord(word)) return -1;
    if (this.isFixed) return OUTSIDE_VOCABULARY;
    this.numbers.set(word, this.spellings.length);
    return this.spellings.push(word) - 1;
  };
  private readonly pairs: PairIndex;
  private readonly isFixed: boolean = false;
  /** Of the text under way: each bigram's count, and those whose count is not zero. */
  private tallies: Int32Array;
  private found: Int32Array;
  private distinct = 0;

  /** With a vocabulary, counts only its bigrams, numbered as it lists them. Without, numbers all as they come. */
  constructor(vocabulary?: readonly string[]) {
    this.pairs = new PairIndex(vocabulary?.length);
    let first = -1;
    const [listed] = runPasses(Buffer.from(vocabulary?.join('\n') ?? ''), {
      take: (reader) => {
        const words = reader.number(this.numbering);
        for (let at = 0; at < words.length; at++) {
          if (first >= 0) this.pairs.add(first, words[at]!);
          first = first >= 0 ? -1 : words[at]!;
        }
      },
      finish: () => this.pairs.size,
    });
    if (listed !== (vocabulary?.length ?? 0))
      throw new RangeError('A vocabulary must be distinct pairs of words that are no stop words');
    this.isFixed = vocabulary !== undefined;
    this.tallies = new Int32Array(this.pairs.size);
    this.found = new Int32Array(this.pairs.size + 1);
  }

  get size(): number {
    return this.pairs.size;
  }

  spell(bigram: number): string {
    return this.pairs
      .pairAt(bigram)
      .map((id) => this.spellings[id])
      .join(' ');
  }

  count(text: string | Uint8Array): BigramCounts {
    return runPasses(asBuffer(text), this.pass())[0]!;
  }

  pass(): WordPass<BigramCounts> {
    let previous = -1;
    return {
      take: (reader) => void (previous = this.tally(previous, reader.number(this.numbering))),
      finish: () => this.takeTallies(),
    };
  }

  private takeTallies(): BigramCounts {
    const bigrams = ascending(this.found.subarray(0, this.distinct), this.pairs.size);
    const counts = new Int32Array(bigrams.length);
    for (let at = 0; at < bigrams.length; at++) {
      counts[at] = this.tallies[bigrams[at]!]!;
      this.tallies[bigrams[at]!] = 0;
    }
    this.distinct = 0;
    return { bigrams, counts };
  }

  /** Returns the last word, which pairs with the next stretch's first. */
  private tally(before: number, words: Int32Array): number {
    const { pairs } = this;
    const last = words.at(-1) ?? before;
    const [first, rest] = before < 0 ? [words[0] ?? before, words.subarray(1)] : [before, words];
    if (!this.isFixed && this.tallies.length < pairs.size + rest.length) {
      this.tallies = enlarged(this.tallies, 2 * (pairs.size + rest.length));
      this.found = enlarged(this.found, this.tallies.length + 1);
    }
    const bigrams = this.isFixed ? pairs.findAlong(first, rest) : pairs.addAlong(first, rest);
    // With no branch, so that the processor waits for many counts from memory at once.
    const { tallies, found } = this;
    let { distinct } = this;
    for (let at = 0; at < bigrams.length; at++) {
      const bigram = bigrams[at]!;
      found[distinct] = bigram;
      distinct = (distinct + ((tallies[bigram]!++ - 1) >>> 31)) | 0;
    }
    this.distinct = distinct;
    return last;
  }
}

function enlarged(numbers: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(numbers);
  return larger;
}

/** Distinct numbers below `limit`. Where there are many, setting a bit for each is quicker than sorting. */
function ascending(numbers: Int32Array, limit: number): Int32Array {
  const sorted = numbers.slice();
  if (numbers.length < limit / 1024) return sorted.sort();
  const bits = new Int32Array((limit >> 5) + 1);
  for (let at = 0; at < numbers.length; at++) bits[numbers[at]! >> 5]! |= 1 << numbers[at]!;
  for (let word = 0, next = 0; word < bits.length; word++) {
    for (let rest = bits[word]!; rest !== 0; rest &= rest - 1)
      sorted[next++] = 32 * word + 31 - Math.clz32(rest & -rest);
  }
  return sorted;
}
