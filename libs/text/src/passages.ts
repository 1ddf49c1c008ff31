import { isPairedWord } from './bigrams.js';
import { WORD_CHARACTER } from './characters.js';

/** A stretch of text around one occurrence of a bigram. */
export interface Passage {
  readonly before: string;
  /** From the bigram's first word to its second, with whatever was skipped between them. */
  readonly match: string;
  readonly after: string;
}

const CONTEXT = 70;
const WORDS = new RegExp(`${WORD_CHARACTER.source}+`, 'gu');

/** The first `most` passages that hold each of the bigrams. */
export function passagesOf(text: string, bigrams: readonly string[], most: number): Map<string, Passage[]> {
  const passages = new Map(bigrams.map((bigram) => [bigram, [] as Passage[]]));
  let previous: { word: string; start: number } | undefined;
  for (const { 0: printed, index: start } of text.matchAll(WORDS)) {
    const word = printed.toLowerCase();
    if (!isPairedWord(word)) continue;
    const found = previous && passages.get(`${previous.word} ${word}`);
    if (previous && found && found.length < most)
      found.push(passageAt(text, previous.start, start + printed.length));
    previous = { word, start };
  }
  return passages;
}

function passageAt(text: string, start: number, end: number): Passage {
  const oneLine = (from: number, to: number): string =>
    text.slice(Math.max(0, from), to).replace(/\s+/g, ' ');
  const before = oneLine(start - CONTEXT, start);
  const after = oneLine(end, end + CONTEXT);
  return {
    before: start > CONTEXT ? before.replace(/^\S* /, '') : before,
    match: oneLine(start, end),
    after: end + CONTEXT < text.length ? after.replace(/ \S*$/, '') : after,
  };
}
