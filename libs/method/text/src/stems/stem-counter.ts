import { PairIndex } from '../bigrams/pair-index.js';
import { asBuffer } from '../characters.js';
import { runPasses } from '../words/word-pass.js';
import type { Numbering } from '../words/word-reader.js';
import { ENGLISH_MARKERS, stemOf } from './stems.js';

export interface StemCounts {
  /** The terms that occur, in the order of their first occurrence, and how often each does. */
  readonly terms: Int32Array;
  readonly counts: Int32Array;
  /** All words, numbers included. */
  readonly words: number;
  /** Words such as "the" and "shall", which show that the text is English prose. */
  readonly markers: number;
  /** The words that have a stem, known or not. */
  readonly stems: number;
}

const SKIPPED = -1;
const NONE = -1;
/** The numbers given to English marker words and to unknown stems. The terms' stems are numbered after these two. */
const MARKER = 0;
const UNKNOWN = 1;

/**
 * Counts every occurrence of a list of terms, overlapping ones too. A term is one to four stems joined by spaces.
 * The terms form a trie, in which a stem's number is its node and each longer prefix is a pair of a node and a stem.
 */
export class StemCounter {
  private readonly stems = new Map<string, number>();
  private readonly prefixes = new PairIndex();
  private readonly firstPrefix: number;
  /** For each trie node: the term that ends there, and whether a longer term continues from it. */
  private readonly termAt: Int32Array;
  private readonly goesOn: Uint8Array;
  private readonly tallies: Int32Array;
  private readonly found: Int32Array;
  private distinct = 0;
  private markers = 0;
  /** The nodes that the last one, two and three stems lead to. */
  private readonly open = new Int32Array(3);

  private readonly numbering: Numbering = (word) => {
    const stem = stemOf(word);
    if (stem !== null) return this.stems.get(stem) ?? UNKNOWN;
    return ENGLISH_MARKERS.has(word) ? MARKER : SKIPPED;
  };

  constructor(terms: readonly string[]) {
    const numbered = terms.map((term) => term.split(' ').map((stem) => this.numberStem(stem)));
    this.firstPrefix = UNKNOWN + 1 + this.stems.size;
    const nodes = numbered.reduce((sum, { length }) => sum + length - 1, this.firstPrefix);
    this.termAt = new Int32Array(nodes).fill(NONE);
    this.goesOn = new Uint8Array(nodes);
    numbered.forEach((stems, term) => {
      const end = stems.reduce((node, stem) => {
        this.goesOn[node] = 1;
        return this.firstPrefix + this.prefixes.add(node, stem);
      });
      this.termAt[end] = term;
    });
    this.tallies = new Int32Array(terms.length);
    this.found = new Int32Array(terms.length);
  }

  count(text: string | Uint8Array): StemCounts {
    let [words, numbered] = [0, 0];
    this.distinct = this.markers = 0;
    this.open.fill(NONE);
    runPasses(asBuffer(text), {
      take: (reader) => {
        const numbers = reader.number(this.numbering);
        this.tally(numbers);
        numbered += numbers.length;
        words += reader.words;
      },
      finish: () => undefined,
    });
    const terms = this.found.slice(0, this.distinct);
    const counts = new Int32Array(terms.length);
    for (let at = 0; at < terms.length; at++) {
      counts[at] = this.tallies[terms[at]!]!;
      this.tallies[terms[at]!] = 0;
    }
    return { terms, counts, words, markers: this.markers, stems: numbered - this.markers };
  }

  private numberStem(stem: string): number {
    let number = this.stems.get(stem);
    if (number === undefined) this.stems.set(stem, (number = UNKNOWN + 1 + this.stems.size));
    return number;
  }

  private tally(words: Int32Array): void {
    const { open } = this;
    let [one, two, three] = [open[0]!, open[1]!, open[2]!];
    for (let at = 0; at < words.length; at++) {
      const word = words[at]!;
      if (word === MARKER) {
        this.markers++;
        continue;
      }
      if (three !== NONE) this.extend(three, word);
      three = two === NONE ? NONE : this.extend(two, word);
      two = one === NONE ? NONE : this.extend(one, word);
      one = this.reach(word);
    }
    open.set([one, two, three]);
  }

  private extend(node: number, word: number): number {
    const prefix = this.prefixes.find(node, word);
    return prefix < 0 ? NONE : this.reach(this.firstPrefix + prefix);
  }

  /** Counts the term that ends at a node, and returns the node if a longer term can follow. */
  private reach(node: number): number {
    const term = this.termAt[node]!;
    if (term !== NONE && this.tallies[term]!++ === 0) this.found[this.distinct++] = term;
    return this.goesOn[node] === 1 ? node : NONE;
  }
}
