import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Lexicon, PhraseFinder, PhraseScanner, countWords } from './index.js';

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
        expect(countWords(Buffer.from(text))).toBe(words);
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
