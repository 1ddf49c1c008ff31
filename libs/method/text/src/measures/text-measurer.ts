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

/** Only this many characters of a word are checked for syllables. Longer "words" are codes, and are slow to check. */
const LONGEST_WORD = 50;

/**
 * Computes the measures of later RegData releases. Reuse one instance for many texts, as it caches the words it sees.
 */
export class TextMeasurer {
  private readonly terms: TermCounter;
  private readonly conditionals = new PhraseScanner([{ phrases: CONDITIONALS, matchesCase: true }]);
  private readonly lexicon = new Lexicon();
  /** The number of syllables of each token, by id. Punctuation has 0. */
  private readonly syllables: number[] = [];
  /** How often each token occurs in the current text, by id. */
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
      // A ruled line or a row of asterisks has no word, and is not a sentence.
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
    const contentWordCounts: number[] = [];
    for (const id of distinct) {
      const word = spellings[id]!;
      const frequency = frequencies[id]!;
      frequencies[id] = 0;
      syllables += frequency * (this.syllables[id] ??= syllablesIn(word));
      if (this.syllables[id] > 0 && !STOP_WORDS.has(word)) contentWordCounts.push(frequency);
    }
    const total = contentWordCounts.reduce((sum, frequency) => sum + frequency, 0);
    return {
      syllables,
      entropy: contentWordCounts.reduce(
        (sum, frequency) => sum + (frequency / total) * Math.log2(total / frequency),
        0,
      ),
    };
  }
}

/** The number of syllables in a token. A number counts as one syllable. */
function syllablesIn(token: string): number {
  return WORD_CHARACTER.test(token) ? Math.max(1, syllable(token.slice(0, LONGEST_WORD))) : 0;
}
