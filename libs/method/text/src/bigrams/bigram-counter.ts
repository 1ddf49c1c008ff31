import { asBuffer } from '../characters.js';
import { runPasses } from '../words/word-pass.js';
import { PairIndex } from './pair-index.js';
import { numberingInto } from './paired-words.js';

/** A text's distinct bigrams, by ascending number, and how often each occurs. */
export interface BigramCounts {
  readonly bigrams: Int32Array;
  readonly counts: Int32Array;
}

/** Counts all pairs of neighbouring words of two or more letters, once stop words and all other tokens are removed. */
export class BigramCounter {
  private readonly spellings: string[] = [];
  private readonly numbering = numberingInto(this.spellings);
  private readonly pairs = new PairIndex();
  /** For the current text, `tallies` has each bigram's count, and `found` lists the bigrams whose count is not zero. */
  private tallies: Int32Array = new Int32Array(0);
  private found: Int32Array = new Int32Array(0);
  private distinct = 0;

  /** The number of distinct bigrams so far. They are numbered in order of first appearance. */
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
    let previous = -1;
    return runPasses(asBuffer(text), {
      take: (reader) => void (previous = this.tally(previous, reader.number(this.numbering))),
      finish: () => this.takeTallies(),
    })[0]!;
  }

  private takeTallies(): BigramCounts {
    const bigrams = this.found.slice(0, this.distinct).sort();
    const counts = new Int32Array(bigrams.length);
    for (let at = 0; at < bigrams.length; at++) {
      counts[at] = this.tallies[bigrams[at]!]!;
      this.tallies[bigrams[at]!] = 0;
    }
    this.distinct = 0;
    return { bigrams, counts };
  }

  /** Returns the last word, which pairs with the next chunk's first. */
  private tally(before: number, words: Int32Array): number {
    const { pairs } = this;
    if (this.tallies.length < pairs.size + words.length) {
      this.tallies = enlarged(this.tallies, 2 * (pairs.size + words.length));
      this.found = enlarged(this.found, this.tallies.length);
    }
    let previous = before;
    for (const word of words) {
      if (previous >= 0) {
        const bigram = pairs.add(previous, word);
        if (this.tallies[bigram]!++ === 0) this.found[this.distinct++] = bigram;
      }
      previous = word;
    }
    return previous;
  }
}

function enlarged(numbers: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(numbers);
  return larger;
}
