import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { WordReader } from './word-reader.js';

function wordsRead(text) {
  const bytes = Buffer.from(text);
  const spellings = [];
  const numbering = (word) => (/^\d/.test(word) ? -1 : spellings.push(word) - 1);
  const words = [];
  for (let at = 0; at < bytes.length;) {
    at = WordReader.ofThread.read(bytes, at);
    for (const number of WordReader.ofThread.number(numbering)) words.push(spellings[number]);
  }
  return words;
}

const wordsMatched = (text) =>
  (text.match(/[\p{L}\p{N}_]+/gu) ?? [])
    .filter((word) => !/^\d/.test(word))
    .map((word) => word.toLowerCase());

it('gives the words that a regular expression does, but those that begin with a digit, for every ASCII character and others', () => {
  const character = fc.oneof(
    fc.nat(127).map((code) => String.fromCharCode(code)),
    fc.constantFrom('É', 'é', '§', '—', '𝒜', '😀', '\u00a0', 'abcdefgh', 'ABCDEFG', '中'),
  );
  fc.assert(
    fc.property(
      fc.array(character, { maxLength: 200, size: 'max' }),
      fc.constantFrom(0, 16_350),
      (characters, indent) => {
        const text = ' '.repeat(indent) + characters.join('');
        expect(wordsRead(text)).toEqual(wordsMatched(text));
      },
    ),
    seeded(500),
  );
});

it('stays exact past its cache, and for a text with no ASCII to end a stretch at', () => {
  const many = Array.from({ length: 300_000 }, (_none, at) =>
    (at % 200_000)
      .toString(26)
      .replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])
      .padStart(at % 19, 'x'),
  ).join(' ');
  for (const text of [many, '中。'.repeat(100_000)])
    expect(wordsRead(text).join()).toBe(wordsMatched(text).join());
});
