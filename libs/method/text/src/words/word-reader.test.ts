import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { WordFilter } from './word-filter.js';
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

it('stays exact past its cache, and for a text with no ASCII to end a chunk at', () => {
  const many = Array.from({ length: 300_000 }, (_none, at) =>
    (at % 200_000)
      .toString(26)
      .replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])
      .padStart(at % 19, 'x'),
  ).join(' ');
  for (const text of [many, '中。'.repeat(100_000)])
    expect(wordsRead(text).join()).toBe(wordsMatched(text).join());
});

/** Each word of a text, in lower case, with its edges in bytes. */
const wordsWithEdges = (text) =>
  [...text.matchAll(/[\p{L}\p{N}_]+/gu)].map(({ 0: word, index }) => {
    const start = Buffer.byteLength(text.slice(0, index));
    return { word: word.toLowerCase(), start, end: start + Buffer.byteLength(word) };
  });

it('finds and counts the edges that a regular expression does, even where every byte is one', () => {
  const piece = fc.constantFrom('a', 'Z9_', ' ', '`{@[/:', 'é', '§', '😀', 'a '.repeat(20), 'long'.repeat(9));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
      const [reader, text] = [WordReader.ofThread, pieces.join('')];
      const words = wordsWithEdges(text);
      for (const step of [() => undefined, () => reader.sift(new WordFilter()), () => reader.edges()]) {
        reader.read(Buffer.from(text), 0);
        step();
        expect(reader.words).toBe(words.length);
      }
      expect([...reader.edges()]).toEqual(words.flatMap(({ start, end }) => [start, end]));
    }),
    seeded(200),
  );
});

function sifted(text, phrases) {
  const filter = new WordFilter();
  phrases.forEach((phrase, list) => filter.add(phrase, list));
  WordReader.ofThread.read(Buffer.from(text), 0);
  const pairs = WordReader.ofThread.sift(filter);
  return new Map(Array.from({ length: pairs.length / 2 }, (_none, at) => [pairs[2 * at], pairs[2 * at + 1]]));
}

it('lets through every word at which a naive comparison finds a phrase', () => {
  const word = fc.constantFrom('shall', 'May', 'not', 'a', 'prohibited', 'Élan', 'café', '12');
  const gap = fc.constantFrom(' ', '\n', ' '.repeat(17), ' '.repeat(40));
  fc.assert(
    fc.property(
      fc.array(fc.tuple(word, gap), { maxLength: 60, size: 'max' }),
      fc.array(fc.array(word, { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 8 }),
      (pieces, phrases) => {
        const text = pieces.flat().join('');
        const [words, lists] = [wordsWithEdges(text), sifted(text, phrases)];
        const missed = phrases.flatMap((phrase, list) =>
          words
            .filter((_word, at) =>
              phrase.every((each, offset) => words[at + offset]?.word === each.toLowerCase()),
            )
            .filter(({ start }) => !(lists.get(start) & (1 << list))),
        );
        expect(missed).toEqual([]);
      },
    ),
    seeded(200),
  );
});

it('rules out a word by its prefix, by the rest of it, and by the next word', () => {
  expect([...sifted('you shallow may be may not shall', [['shall'], ['may', 'not']])]).toEqual([
    [19, 0b10],
    [27, 0b01],
  ]);
});
