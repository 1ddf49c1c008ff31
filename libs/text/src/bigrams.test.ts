import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BigramCounter } from './index.js';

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
