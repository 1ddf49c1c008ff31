import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BigramCounter, passagesOf } from './index.js';

function spelled(counter, text) {
  const { bigrams, counts } = counter.count(text);
  return Object.fromEntries([...bigrams].map((bigram, at) => [counter.spell(bigram), counts[at]]));
}

it('pairs words of two or more letters, after removing stop words and all else', () => {
  expect(spelled(new BigramCounter(), 'Crab pots, of the CO2 x 12 Café. Crab POTS')).toEqual({
    'crab pots': 2,
    'pots café': 1,
    'café crab': 1,
  });
});

it('counts only a given vocabulary, in its numbering', () => {
  const { bigrams, counts } = new BigramCounter(['low tide', 'crab pot']).count(
    'crab pot crab pot unknown low tide',
  );
  expect([[...bigrams], [...counts]]).toEqual([
    [0, 1],
    [1, 2],
  ]);
});

it('stays exact while its tables grow', () => {
  const words = fc.sample(fc.stringMatching(/^q[a-z]{2,3}$/), seeded(20_000));
  const expected = {};
  words
    .slice(1)
    .forEach((word, at) => (expected[`${words[at]} ${word}`] = (expected[`${words[at]} ${word}`] ?? 0) + 1));
  expect(spelled(new BigramCounter(), words.join(' '))).toEqual(expected);
});

it('finds a passage for each occurrence that it counts', () => {
  const word = fc.constantFrom('Crab', 'crab', 'pot', 'the', 'CO2', 'x', 'café', '§ 1.1', ',\n');
  fc.assert(
    fc.property(fc.array(word, { maxLength: 40, size: 'max' }), (words) => {
      const counts = spelled(new BigramCounter(), words.join(' '));
      for (const [bigram, passages] of passagesOf(words.join(' '), Object.keys(counts), Infinity)) {
        expect(passages).toHaveLength(counts[bigram]);
        for (const { match } of passages)
          expect(spelled(new BigramCounter(), match)).toEqual({ [bigram]: 1 });
      }
    }),
    seeded(100),
  );
});
