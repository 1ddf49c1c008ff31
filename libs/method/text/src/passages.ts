import { isPairedWord } from './bigrams/paired-words.js';
import { WORD_CHARACTER } from './characters.js';
import { type Span, oneLine } from './paragraphs.js';

/** A stretch of text around one occurrence of a bigram. */
export interface Passage {
  readonly before: string;
  /** From the bigram's first word to its second, with whatever was skipped between them. */
  readonly match: string;
  readonly after: string;
}

const CONTEXT = 70;
const WORDS = new RegExp(`${WORD_CHARACTER.source}+`, 'gu');

export interface BigramMatch extends Span {
  readonly bigram: string;
}

/** Every occurrence of the bigrams, in order. Two can share a word. */
export function* locateBigrams(text: string, bigrams: readonly string[]): Generator<BigramMatch> {
  const wanted = new Set(bigrams);
  let previous: { word: string; start: number } | undefined;
  for (const { 0: printed, index: start } of text.matchAll(WORDS)) {
    const word = printed.toLowerCase();
    if (!isPairedWord(word)) continue;
    const bigram = `${previous?.word ?? ''} ${word}`;
    if (previous && wanted.has(bigram)) yield { bigram, start: previous.start, end: start + printed.length };
    previous = { word, start };
  }
}

/** Finds a model's features in a text: bigrams, or the terms of a built-in model. */
export type Locator = (text: string, features: readonly string[]) => Iterable<BigramMatch>;

/** The first `most` passages that hold each of the bigrams. */
export function passagesOf(
  text: string,
  bigrams: readonly string[],
  most: number,
  locate: Locator = locateBigrams,
): Map<string, Passage[]> {
  const passages = new Map(bigrams.map((bigram) => [bigram, [] as Passage[]]));
  for (const { bigram, start, end } of most > 0 ? locate(text, bigrams) : []) {
    const found = passages.get(bigram)!;
    if (found.length < most) found.push(passageAt(text, start, end));
  }
  return passages;
}

function passageAt(text: string, start: number, end: number): Passage {
  const before = oneLine(text, { start: Math.max(0, start - CONTEXT), end: start });
  const after = oneLine(text, { start: end, end: end + CONTEXT });
  return {
    before: start > CONTEXT ? before.replace(/^\S* /, '') : before,
    match: oneLine(text, { start, end }),
    after: end + CONTEXT < text.length ? after.replace(/ \S*$/, '') : after,
  };
}
