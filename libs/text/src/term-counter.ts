import { type Counts, RESTRICTION_TERMS } from '@regdata/domain';
import { Lexicon } from './lexicon.js';
import { PhraseFinder } from './phrases.js';

/** Counts words and terms as QuantGov does. Reuse one for many texts: it keeps the words it has seen. */
export class TermCounter {
  private readonly lexicon = new Lexicon();
  private readonly finder: PhraseFinder;

  constructor(private readonly terms: readonly string[] = RESTRICTION_TERMS) {
    this.finder = new PhraseFinder(terms, this.lexicon);
  }

  count(text: string | Uint8Array): Counts {
    const { ids, words } = this.lexicon.tokenize(text);
    const terms = this.terms.map(() => 0);
    for (const { phrase } of this.finder.leftmostLongest(ids)) terms[phrase]!++;
    return { words, terms };
  }
}
