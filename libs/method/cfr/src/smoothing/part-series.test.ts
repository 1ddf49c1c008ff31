import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isSteady, judge } from './part-series.js';

/** Sizes by year: `-` for no such part, and after `x` for a year that lacks a volume of it. Gives each year's verdict. */
function verdicts(sizes) {
  const series = sizes.split(' ').map((size) => ({
    words: Number(size.replace('x', '')) || null,
    lacksVolumeOf: () => size.startsWith('x'),
  }));
  return series
    .map((_year, at) => judge(series, at))
    .map((verdict) => (verdict ? `${verdict.fault}<${verdict.before}` : '.'))
    .join(' ');
}

it.each([
  ['a missing year', '1000 - 1100', '. missing<0 .'],
  ['three missing years', '1000 - - - 1100', '. missing<0 missing<0 missing<0 .'],
  ['four, which is a repeal', '1000 - - - - 1100', '. . . . . .'],
  ['a number that is used again', '1000 - 5000', '. . .'],
  ['a lost volume across a rewrite', '1000 x 5000', '. missing<0 .'],
  ['one lost volume of a long part', '14000 x13000 14100', '. smaller<0 .'],
  ['two odd years of two kinds', '1000 2000 300 1000', '. larger<0 smaller<0 .'],
  ['three odd years, which is the law', '1000 300 300 300 1000', '. . . . .'],
  ['a dip between twins', '1000 850 1000', '. smaller<0 .'],
  ['the same dip amid change', '1000 850 1100', '. . .'],
  ['a note that comes and goes', '1000 1300 1000', '. . .'],
  ['a few words', '20 42 20', '. . .'],
  ['a part of one year', '- 1000 -', '. . .'],
  ['a sound year between two faults', '1000 2000 1000 2000 1000', '. larger<0 . larger<2 .'],
  ['a missing year after a doubled one', '1000 2000 - 1000', '. larger<0 missing<0 .'],
  ['the newest year', '1000 1000 -', '. . .'],
])('judges %s', (_name, sizes, expected) => expect(verdicts(sizes)).toBe(expected));

it('never touches a series that only grows, or only shrinks', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(5000), { maxLength: 7 }), fc.boolean(), (sizes, grows) => {
      expect(verdicts(sizes.sort((a, b) => (grows ? a - b : b - a)).join(' '))).toMatch(/^[. ]*$/);
    }),
    seeded(300),
  );
});

it('finds no fault in a size that is steady', () => {
  const year = fc.record({
    words: fc.option(fc.integer({ min: 900, max: 1700 }), { freq: 8 }),
    lacks: fc.boolean(),
  });
  let steady = 0;
  fc.assert(
    fc.property(fc.array(year, { minLength: 3, maxLength: 7 }), (years) => {
      const series = years.map(({ words, lacks }) => ({ words, lacksVolumeOf: () => lacks }));
      for (const [at, { words }] of years.entries()) {
        if (
          words === null ||
          !isSteady(
            words,
            years.map((each) => each.words),
          )
        )
          continue;
        steady++;
        expect(judge(series, at)).toBeNull();
      }
    }),
    seeded(2000),
  );
  expect(steady).toBeGreaterThan(500);
});
