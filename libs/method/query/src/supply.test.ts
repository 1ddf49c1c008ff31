import { expect, it } from 'vitest';
import { Supply } from './index.js';

const volume = (number, scope, parts, format = 'annual-xml') => ({
  title: 7,
  volume: number,
  scope,
  format,
  parts: parts.split(' '),
});
const lacking = (...numbers) => numbers.map((number) => ({ title: 7, volume: number }));
const LOW = volume(1, 'Parts 1 to 99', '1 1c 50 99');
const MIDDLE = volume(2, 'Parts 100 to 199', '100 150');
const HIGH = volume(3, 'Part 200 to End', '200 250');
const whole = new Supply([LOW, MIDDLE, HIGH], []);

it.each([
  ['no volume of the title', [], [], '50', true],
  ['its volume missing', [LOW, HIGH], lacking(2), '150', true],
  ['the last volumes missing', [LOW], lacking(2), '250', true],
  ['an unread file that could be any volume', [LOW, HIGH], [{ title: null, volume: null }], '150', true],
  [
    'only single parts',
    [volume(1, null, '1', 'part-xml'), volume(1, null, '99', 'part-xml')],
    [],
    '50',
    true,
  ],
  ['a renamed volume of other parts', [volume(null, 'Parts 1 to 99', '1 99')], [], '150', true],
  ['every volume', [LOW, volume(2, 'Parts 100 to 149', '100'), HIGH], [], '150', false],
  [
    'the same volume, though it was the last part before a gap',
    [volume(1, 'Parts 1 to 99', '1 50'), HIGH],
    lacking(2),
    '99',
    false,
  ],
  [
    'renumbered volumes, and parts on both sides of it',
    [volume(4, 'Parts 1 to 199', '1 100 199')],
    lacking(1, 2, 3, 5),
    '150',
    false,
  ],
  ['the eCFR, which is whole', [volume(null, null, '1', 'ecfr-xml')], [], '250', false],
])('with %s, may hide a part: %#', (_year, holdings, gaps, part, mayHide) => {
  expect(new Supply(holdings, gaps).mayHide({ title: 7, part }, whole)).toBe(mayHide);
});

it('knows when a part that spans volumes is cut, and not when its title only has a gap', () => {
  const [first, second] = [
    volume(2, 'Part 52 (§§ 52.1 to 52.99)', '52'),
    volume(3, 'Parts 52 (§ 52.100) to 99', '52 60'),
  ];
  const [start, end] = [volume(1, 'Parts 1 to 51', '1 51'), volume(5, 'Part 200 to End', '200')];
  const both = new Supply([start, first, second, end], lacking(4));
  const cut = new Supply([start, first, end], lacking(3, 4));
  const mayCut = (year, other, part) => year.mayCut({ title: 7, part }, other);
  expect([
    mayCut(cut, both, '52'),
    mayCut(both, cut, '52'),
    mayCut(both, both, '52'),
    mayCut(cut, both, '51'),
  ]).toEqual([true, false, false, false]);
});
