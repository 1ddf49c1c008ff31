import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BigramCounter, STOP_WORDS, VocabularyCounter, passagesOf, vocabularyTables } from '../index.js';

function spelled(counter, text) {
  const { bigrams, counts } = counter.count(text);
  return Object.fromEntries([...bigrams].map((bigram, at) => [counter.spell(bigram), counts[at]]));
}

function countNaively(text) {
  const words = (text.match(/[\p{L}\p{N}_]+/gu) ?? [])
    .map((word) => word.toLowerCase())
    .filter((word) => /^\p{L}{2,}$/u.test(word) && !STOP_WORDS.has(word));
  const counts = {};
  for (let at = 1; at < words.length; at++) {
    const bigram = `${words[at - 1]} ${words[at]}`;
    counts[bigram] = (counts[bigram] ?? 0) + 1;
  }
  return counts;
}

it('pairs words of two or more letters, after removing stop words and all else', () => {
  expect(spelled(new BigramCounter(), 'Crab pots, of the CO2 x 12 Café. Crab POTS')).toEqual({
    'crab pots': 2,
    'pots café': 1,
    'café crab': 1,
  });
});

it('counts only a given vocabulary, in its numbering', () => {
  const { bigrams, counts } = new VocabularyCounter(vocabularyTables(['low tide', 'crab pot'])).count(
    'crab pot crab pot unknown low tide',
  );
  expect([[...bigrams], [...counts]]).toEqual([
    [0, 1],
    [1, 2],
  ]);
});

it('counts what a naive loop does, both of all bigrams and of any vocabulary', () => {
  const long = 'abcdefghijklmnopq';
  const word = fc.oneof(
    fc.constantFrom(
      'Crab',
      'pot',
      'the',
      'CO2',
      '2nd',
      'x',
      'É',
      'café',
      'CAFÉ',
      'a_b',
      '§',
      '\u212aelp',
      'kelp',
      '½',
    ),
    fc.constantFrom(...[8, 9, 14, 15, 16, 17].map((length) => long.slice(0, length)), `${long}1`),
    fc.stringMatching(/^[a-cA-C]{2,3}$/),
  );
  fc.assert(
    fc.property(
      fc.array(word, { maxLength: 200, size: 'max' }),
      fc.constantFrom(1, 60),
      fc.nat(2),
      (words, repeats, lacking) => {
        const text = `${words.join(' ')}.`.repeat(repeats);
        const all = countNaively(text);
        expect(spelled(new BigramCounter(), text)).toEqual(all);
        const vocabulary = ['absent words', ...Object.keys(all).filter((_each, at) => at % 3 !== lacking)];
        const counter = new VocabularyCounter(vocabularyTables(vocabulary));
        counter.count(`${text} crab`);
        const { bigrams, counts } = counter.count(text);
        expect([...bigrams].map((bigram, at) => [vocabulary[bigram], counts[at]])).toEqual(
          vocabulary.slice(1).map((each) => [each, all[each]]),
        );
      },
    ),
    seeded(150),
  );
});

it('finds each bigram of a vocabulary with more words than 16 bits can number, and none of an empty one', () => {
  const wordOf = (number) => `qq${number.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}`;
  const vocabulary = Array.from({ length: 150_000 }, (_none, at) => `${wordOf(at)} ${wordOf(at % 1000)}`);
  const text = `${vocabulary.join(' unknown ')} ${'long'.repeat(100_000)}`;
  const { bigrams, counts } = new VocabularyCounter(vocabularyTables(vocabulary)).count(text);
  expect([bigrams.length, bigrams.every((bigram, at) => bigram === at && counts[at] === 1)]).toEqual([
    150_000,
    true,
  ]);
  expect(new VocabularyCounter(vocabularyTables([])).count(text).bigrams).toHaveLength(0);
});

it.each([[['crab pot', 'crab pot']], [['the pot']], [['crab pot lid']]])(
  'refuses the vocabulary %j',
  (vocabulary) => expect(() => vocabularyTables(vocabulary)).toThrow('distinct pairs of words'),
);

it('stays exact while its tables grow', () => {
  const words = fc.sample(fc.stringMatching(/^q[a-z]{2,3}$/), seeded(20_000));
  expect(spelled(new BigramCounter(), words.join(' '))).toEqual(countNaively(words.join(' ')));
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
