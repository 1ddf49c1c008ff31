import { Lexicon } from './lexicon.js';
import { PairIndex } from './pair-index.js';
import { STOP_WORDS } from './stop-words.js';

/** A text's distinct bigrams, by ascending number, and how often each occurs. */
export interface BigramCounts {
  readonly bigrams: Int32Array;
  readonly counts: Int32Array;
}

const LETTERS = /^\p{L}{2,}$/u;

/** `word` is in lower case. */
export function isPairedWord(word: string): boolean {
  return LETTERS.test(word) && !STOP_WORDS.has(word);
}

/** Counts pairs of neighbouring words of two or more letters, once stop words and all else are removed. */
export class BigramCounter {
  private readonly lexicon = new Lexicon();
  private readonly pairs = new PairIndex();
  private readonly isPaired: boolean[] = [];
  private readonly isFixed: boolean;

  /** With a vocabulary, counts only its bigrams, numbered as it lists them. Without, numbers all as they come. */
  constructor(vocabulary?: readonly string[]) {
    this.isFixed = vocabulary !== undefined;
    for (const bigram of vocabulary ?? []) {
      const space = bigram.indexOf(' ');
      this.pairs.add(this.lexicon.idOf(bigram.slice(0, space)), this.lexicon.idOf(bigram.slice(space + 1)));
    }
  }

  get size(): number {
    return this.pairs.size;
  }

  spell(bigram: number): string {
    return this.pairs
      .pairAt(bigram)
      .map((id) => this.lexicon.spellings[id])
      .join(' ');
  }

  count(text: string | Uint8Array): BigramCounts {
    const { ids } = this.lexicon.tokenize(text);
    const { isPaired, pairs } = this;
    for (const word of this.lexicon.spellings.slice(isPaired.length)) {
      isPaired.push(isPairedWord(word));
    }
    const found = new Int32Array(ids.length);
    let total = 0;
    let previous = -1;
    for (const id of ids) {
      if (!isPaired[id]) continue;
      if (previous >= 0) {
        const bigram = this.isFixed ? pairs.find(previous, id) : pairs.add(previous, id);
        if (bigram >= 0) found[total++] = bigram;
      }
      previous = id;
    }
    return runLengths(found.subarray(0, total).sort());
  }
}

function runLengths(sorted: Int32Array): BigramCounts {
  const bigrams = new Int32Array(sorted.length);
  const counts = new Int32Array(sorted.length);
  let distinct = 0;
  for (const bigram of sorted) {
    if (distinct === 0 || bigrams[distinct - 1] !== bigram) bigrams[distinct++] = bigram;
    counts[distinct - 1]!++;
  }
  return { bigrams: bigrams.slice(0, distinct), counts: counts.slice(0, distinct) };
}
