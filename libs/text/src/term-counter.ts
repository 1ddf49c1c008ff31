import { type Counts, RESTRICTION_TERMS } from '@regdata/domain';
import { TOKENS } from './characters.js';
import { Lexicon } from './lexicon.js';
import type { Span } from './paragraphs.js';
import { PhraseScanner } from './phrase-scanner.js';
import { PhraseFinder } from './phrases.js';

export interface TermMatch extends Span {
  /** Index in the list of terms. */
  readonly term: number;
}

/** Counts words and terms as QuantGov does. Reuse one for many texts. */
export class TermCounter {
  private readonly lexicon = new Lexicon();
  private readonly scanner: PhraseScanner;
  private readonly finder: PhraseFinder;

  constructor(terms: readonly string[] = RESTRICTION_TERMS) {
    this.scanner = new PhraseScanner([{ phrases: terms }]);
    this.finder = new PhraseFinder(terms, this.lexicon);
  }

  count(text: string | Uint8Array): Counts {
    const { words, counts } = this.scanner.scan(text);
    return { words, terms: counts[0]! };
  }

  /** Where the terms stand that {@link count} counts, in order. */
  locate(text: string): TermMatch[] {
    const tokens = text.matchAll(TOKENS);
    let [token, place] = [tokens.next().value, 0];
    const tokenAt = (wanted: number): RegExpExecArray => {
      for (; place < wanted; place++) token = tokens.next().value;
      return token!;
    };
    return this.finder.leftmostLongest(this.lexicon.tokenize(text).ids).map(({ phrase, start, end }) => {
      const [first, last] = [tokenAt(start), tokenAt(end - 1)];
      return { term: phrase, start: first.index, end: last.index + last[0].length };
    });
  }
}
