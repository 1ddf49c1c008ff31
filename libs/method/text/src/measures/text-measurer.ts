import { type Measures, RESTRICTION_TERMS } from '@regdata/domain';
import { syllable } from 'syllable';
import { WORD_CHARACTER } from '../characters.js';
import { CONDITIONALS } from '../conditionals.js';
import { Lexicon } from '../lexicon.js';
import { paragraphsOf } from '../paragraphs.js';
import { PhraseScanner } from '../phrase-scanner.js';
import { sentencesOf } from '../sentences.js';
import { STOP_WORDS } from '../stop-words.js';
import { TermCounter } from '../term-counter.js';
import { countWithLists } from './lists.js';
import { countNegated } from './negations.js';

/** Longer "words" are codes, and the rules for syllables are slow on them. */
const LONGEST_WORD = 50;

/** Takes the measures of later RegData releases. Reuse one for many texts: it keeps the words it has seen. */
export class TextMeasurer {
  private readonly terms: TermCounter;
  private readonly conditionals = new PhraseScanner([{ phrases: CONDITIONALS, matchesCase: true }]);
  private readonly lexicon = new Lexicon();
  /** By token. A sign has none. */
  private readonly syllables: number[] = [];
  /** By token, in the text under way. */
  private frequencies = new Int32Array(0);

  constructor(terms: readonly string[] = RESTRICTION_TERMS) {
    this.terms = new TermCounter(terms);
  }

  measure(text: string): Measures {
    const bytes = Buffer.from(text);
    const paragraphs = paragraphsOf(text);
    const restrictions = this.terms.locate(text);
    return {
      conditionals: this.conditionals.scan(bytes).counts[0]!.reduce((sum, count) => sum + count, 0),
      listed: countWithLists(text, paragraphs, restrictions),
      negated: countNegated(text, restrictions),
      // A rule across the page, or a row of stars, is no sentence.
      sentences: sentencesOf(text, paragraphs).filter(({ start, end }) =>
        WORD_CHARACTER.test(text.slice(start, end)),
      ).length,
      ...this.ofWords(bytes),
    };
  }

  private ofWords(text: Buffer): Pick<Measures, 'syllables' | 'entropy'> {
    const { spellings } = this.lexicon;
    const { ids } = this.lexicon.tokenize(text);
    if (this.frequencies.length < spellings.length) this.frequencies = new Int32Array(2 * spellings.length);
    const { frequencies } = this;
    const distinct: number[] = [];
    for (let at = 0; at < ids.length; at++) if (frequencies[ids[at]!]!++ === 0) distinct.push(ids[at]!);
    let syllables = 0;
    const telling: number[] = [];
    for (const id of distinct) {
      const word = spellings[id]!;
      const frequency = frequencies[id]!;
      frequencies[id] = 0;
      syllables += frequency * (this.syllables[id] ??= syllablesIn(word));
      if (this.syllables[id] > 0 && !STOP_WORDS.has(word)) telling.push(frequency);
    }
    const total = telling.reduce((sum, frequency) => sum + frequency, 0);
    return {
      syllables,
      entropy: telling.reduce(
        (sum, frequency) => sum + (frequency / total) * Math.log2(total / frequency),
        0,
      ),
    };
  }
}

/** A number counts as one. */
function syllablesIn(token: string): number {
  return WORD_CHARACTER.test(token) ? Math.max(1, syllable(token.slice(0, LONGEST_WORD))) : 0;
}
