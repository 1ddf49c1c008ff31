import { STOP_WORDS } from '../stop-words.js';
import type { Numbering } from '../words/word-reader.js';

const LETTERS = /^\p{L}{2,}$/u;

/** Says whether a lower-case word can be in a bigram. All other words are removed before neighbours are paired. */
export function isPairedWord(word: string): boolean {
  return LETTERS.test(word) && !STOP_WORDS.has(word);
}

/** Numbers the paired words in order of first appearance, by adding them to `spellings`. */
export function numberingInto(spellings: string[]): Numbering {
  const numbers = new Map<string, number>();
  return (word) => {
    const known = numbers.get(word);
    if (known !== undefined) return known;
    if (!isPairedWord(word)) return -1;
    numbers.set(word, spellings.length);
    return spellings.push(word) - 1;
  };
}
