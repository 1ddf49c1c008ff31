import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { StemCounter } from './stem-counter.js';
import { locateStems, stemsOf } from './stems.js';

it.each([
  ['Fisheries, GASES and boxes', 'fishery gas box'],
  ['the mines and mills of the airmen', 'mine mill airman'],
  ['securities, futures and business status', 'securities futures business status'],
  ['bills of lading under 49 U.S.C. 80101', 'bill lading'],
  ['broker-dealers’ specimen ties', 'broker dealer specimen tie'],
])('stems "%s"', (text, stems) => expect(stemsOf(text).join(' ')).toBe(stems));

const TERMS = ['coal', 'coal mine', 'mine coal mine', 'underground coal mine operator', 'operator', 'café'];
const countsOf = (counter, text) => {
  const { terms, counts } = counter.count(text);
  return Object.fromEntries(Array.from(terms, (term, at) => [TERMS[term], counts[at]]));
};

it('counts overlapping terms across skipped words, but not across unknown ones', () => {
  const counter = new StemCounter(TERMS);
  const text = 'Underground coal mines: the operator of 2 coal tar mines shall';
  expect(countsOf(counter, text)).toEqual({
    coal: 2,
    'coal mine': 1,
    'underground coal mine operator': 1,
    operator: 1,
  });
  expect(counter.count(text)).toMatchObject({ words: 11, markers: 2, stems: 7 });
});

it('counts exactly what an explanation finds, also in texts longer than one stretch', () => {
  const counter = new StemCounter(TERMS);
  const word = fc.constantFrom(
    'Coal',
    'mines',
    'mine',
    'underground',
    'operators',
    'CAFÉ',
    'the',
    'of',
    'tar',
    '7',
    'x',
    'co2',
  );
  const words = fc.array(fc.tuple(word, fc.constantFrom(' ', '\n', '—', '. ')), {
    maxLength: 60,
    size: 'max',
  });
  fc.assert(
    fc.property(words, fc.constantFrom(1, 1, 1, 300), (pairs, repeats) => {
      const text = pairs.flat().join('').repeat(repeats);
      const located = {};
      for (const { bigram } of locateStems(text, TERMS)) located[bigram] = (located[bigram] ?? 0) + 1;
      expect(countsOf(counter, text)).toEqual(located);
    }),
    seeded(150),
  );
});
