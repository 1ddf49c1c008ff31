import { type Counts, RESTRICTION_TERMS } from '@regdata/domain';
import { sequenceLength } from './characters.js';
import type { Span } from './paragraphs.js';
import { PhraseScanner } from './phrase-scanner.js';

export interface TermMatch extends Span {
  /** Index in the list of terms. */
  readonly term: number;
}

/** Counts words and terms as QuantGov does. Reuse one for many texts. */
export class TermCounter {
  private readonly scanner: PhraseScanner;

  constructor(terms: readonly string[] = RESTRICTION_TERMS) {
    this.scanner = new PhraseScanner([{ phrases: terms }]);
  }

  count(text: string | Uint8Array): Counts {
    const { words, counts } = this.scanner.scan(text);
    return { words, terms: counts[0]! };
  }

  /** The positions of the terms that {@link count} counts, in order. */
  locate(text: string): TermMatch[] {
    const bytes = Buffer.from(text);
    let [byte, place] = [0, 0];
    /** Converts a byte offset to a string index. Offsets must be asked for in ascending order. */
    const placeOf = (wanted: number): number => {
      for (; byte < wanted; byte += sequenceLength(bytes[byte]!)) place += bytes[byte]! < 0xf0 ? 1 : 2;
      return place;
    };
    const matches: TermMatch[] = [];
    this.scanner.scan(bytes, (term, start, end) =>
      matches.push({ term, start: placeOf(start), end: placeOf(end) }),
    );
    return matches;
  }
}
