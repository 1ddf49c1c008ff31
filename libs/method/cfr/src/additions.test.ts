import { expect, it } from 'vitest';
import { sharedSettings, withAddition } from './additions.js';

const volume = (name, more) => ({
  year: 2019,
  title: 7,
  volume: 1,
  format: 'annual-xml',
  source: { name },
  ...more,
});
const NOTHING = { volumes: [], unread: [], ecfr: [] };
const FRAGMENT = { format: 'part-xml', isFragment: true };
const UNNUMBERED = { volume: null, format: 'gpo-text' };
const ECFR = { volume: null, format: 'ecfr-xml' };

it.each([
  ['the same number in another format', volume('a'), volume('b', { format: 'gpo-text' }), true],
  ['another number', volume('a'), volume('a', { volume: 2 }), false],
  ['another title', volume('a'), volume('a', { title: 8 }), false],
  ['another year', volume('a'), volume('a', { year: 2020 }), false],
  ['one of its parts', volume('a'), volume('b', FRAGMENT), false],
  ['another part of the same volume', volume('a', FRAGMENT), volume('b', FRAGMENT), false],
  ['a part of the same name', volume('a', FRAGMENT), volume('a', FRAGMENT), true],
  ['another file with no number', volume('a', UNNUMBERED), volume('b', UNNUMBERED), false],
  [
    'the same name in another title',
    volume('a', UNNUMBERED),
    volume('a', { ...UNNUMBERED, title: 8 }),
    false,
  ],
  ['the same title of the eCFR', volume('a', ECFR), volume('b', ECFR), true],
])('takes %s for a replacement or not', (_case, stored, added, isReplaced) =>
  expect(withAddition({ ...NOTHING, volumes: [stored] }, { ...NOTHING, volumes: [added] }).volumes).toEqual(
    isReplaced ? [added] : [stored, added],
  ),
);

it('forgets an unread file only when its name or its volume is supplied, and lists a repeated failure once', () => {
  const unread = (name, number) => ({
    name,
    year: 2019,
    title: number && 7,
    volume: number,
    cause: 'cut short',
  });
  const stored = [unread('a', null), unread('other name', 1), unread('c', 2), unread('d', null)];
  const addition = { volumes: [volume('a')], unread: [unread('d', null)] };
  expect(withAddition({ ...NOTHING, unread: stored }, addition).unread.map(({ name }) => name)).toEqual([
    'c',
    'd',
  ]);
});

it('never takes a model away from a year that is added to', () => {
  const editions = [
    { year: 1975, modelId: null, ombId: null },
    { year: 2019, modelId: 'model', ombId: null },
  ];
  expect(sharedSettings(editions, new Set([1975])).modelId).toBe('model');
  expect(() => sharedSettings(editions, new Set([2019]))).toThrow('2019 and 1975 differ in their model');
});
