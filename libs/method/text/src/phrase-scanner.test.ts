import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Lexicon, PhraseFinder, PhraseScanner } from './index.js';

const joined = (pieces, most) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: most }).map((some) => some.join(''));
const PIECES = [
  'a',
  'A',
  'k',
  '\u212a',
  'abcd',
  'e',
  'É',
  'é',
  'İ',
  '𝒜',
  '_',
  '1',
  '§',
  '.',
  '—',
  ' ',
  ' ',
  '\n',
  '\u00a0',
];

it('finds any phrases just as a search of the tokens does', () => {
  fc.assert(
    fc.property(
      fc.array(
        joined(PIECES, 4).filter((phrase) => phrase.trim()),
        { maxLength: 6 },
      ),
      joined(PIECES, 60),
      (phrases, text) => {
        const lexicon = new Lexicon();
        const finder = new PhraseFinder(phrases, lexicon);
        const { ids, words } = lexicon.tokenize(text);
        expect(new PhraseScanner([]).scan(text).words).toBe(words);
        const found = finder.leftmostLongest(ids);
        const counts = phrases.map((_phrase, at) => found.filter(({ phrase }) => phrase === at).length);
        expect(new PhraseScanner([{ phrases }, { phrases }]).scan(text)).toEqual({
          words,
          counts: [counts, counts],
        });
      },
    ),
    { ...seeded(3000), size: 'medium' },
  );
});

it('finds a phrase wherever a stretch of the text ends within it', () => {
  const scanner = new PhraseScanner([{ phrases: ['in no event', 'may not'] }]);
  for (let indent = 16_360; indent < 16_390; indent++)
    expect(scanner.scan(`${' '.repeat(indent)}in no event may not in`).counts).toEqual([[1, 1]]);
});

it('finds a phrase of two words, whatever their lengths and the gap between them', () => {
  const length = fc.integer({ min: 1, max: 40 });
  fc.assert(
    fc.property(length, length, length, fc.constantFrom(' ', '\u00a0'), (first, gap, second, space) => {
      const [a, b] = ['a'.repeat(first), 'b'.repeat(second)];
      const text = `${a}${space.repeat(gap)}${b} ${a} ${b}b ${a}, ${b} ${a.toUpperCase()} ${b}`;
      expect(new PhraseScanner([{ phrases: [`${a} ${b}`] }]).scan(text).counts).toEqual([[2]]);
    }),
    seeded(1000),
  );
});
