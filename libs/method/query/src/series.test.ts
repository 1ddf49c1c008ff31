import { ByteWriter } from '@regdata/dataset';
import { partKey } from '@regdata/domain';
import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  SERIES,
  SummedYear,
  Supply,
  changesBetween,
  changesQuery,
  entriesOf,
  indexYear,
  series,
  seriesQuery,
} from './index.js';

const INDUSTRIES = ['11', '21'].map((code) => ({
  code,
  name: code,
  level: 2,
  scores: { passesFilter: true },
}));
const text = fc
  .record({ words: fc.nat(100_000), shall: fc.nat(999) })
  .map(({ words, shall }) => ({ textId: `${words} ${shall}`, counts: { words, terms: [shall] } }));
const part = fc
  .tuple(
    fc.constantFrom(1, 2),
    fc.constantFrom('1', '1c', '2', '50-201'),
    fc.constantFrom('A', 'B', ''),
    text,
    fc.option(fc.option(text), { nil: undefined, freq: 2 }),
  )
  .map(([title, number, agency, own, raw]) => ({
    title,
    part: number,
    agency,
    agencyId: null,
    department: agency === 'A' ? 'D' : '',
    departmentId: null,
    ...own,
    ...(raw !== undefined && { repair: { fault: 'smaller', fromYear: 1999, laterYear: 2002, raw } }),
  }));
const parts = fc.uniqueArray(part, { selector: partKey });
const scope = fc.record(
  { title: fc.constant('2'), agency: fc.constantFrom('A', ''), smoothed: fc.constant('false') },
  { requiredKeys: [] },
);

async function yearOf(year, measured) {
  const entries = entriesOf(measured);
  const index = await indexYear(
    entries,
    2,
    entries.map(({ counts }) => Uint32Array.of(7, (counts.words * 7919) % 1e6)),
  );
  return {
    summed: new SummedYear({ year, industries: INDUSTRIES, complete: true, incompleteTitles: [], ...index }),
    compared: (byIndustry) => ({
      year,
      entries,
      relevance: byIndustry ? index.relevance.subarray(entries.length) : null,
      supply: new Supply([], []),
    }),
  };
}

it('gives changes that add up to the difference in the series', () =>
  fc.assert(
    fc.asyncProperty(parts, parts, scope, fc.boolean(), async (before, after, asked, byIndustry) => {
      const years = [await yearOf(2000, before), await yearOf(2001, after)];
      const query = { ...asked, ...(byIndustry && { industry: '21' }), measure: 'words' };
      const values = series(
        years.map(({ summed }) => summed),
        byIndustry ? 'industry' : 'total',
        seriesQuery.parse(query),
      ).slice(0, 2);
      const valueIn = (year) => Math.round((values.find((row) => row.year === year)?.words ?? 0) * 1e6);
      const { summary, rows } = changesBetween(
        ...years.map(({ compared }) => compared(byIndustry)),
        changesQuery.parse({ ...query, from: '2000', to: '2001' }),
      );
      const sumOf = (items) => items.reduce((sum, { change }) => sum + Math.round(change * 1e6), 0);
      expect([sumOf(rows.slice(0, rows.total)), sumOf(summary.statuses), sumOf([summary])]).toEqual(
        Array(3).fill(valueIn(2001) - valueIn(2000)),
      );
    }),
    seeded(200),
  ));

it('gives the same rows in pages of any size', () =>
  fc.assert(
    fc.asyncProperty(
      parts,
      parts,
      scope,
      fc.constantFrom(...SERIES),
      fc.integer({ min: 1, max: 5 }),
      async (before, after, asked, by, size) => {
        const years = [await yearOf(2000, before), await yearOf(2001, after)].map(({ summed }) => summed);
        const rows = series(years, by, seriesQuery.parse(asked));
        const pages = Array.from({ length: rows.total }, (_none, page) =>
          rows.slice(page * size, (page + 1) * size),
        );
        expect(pages.flat()).toEqual(rows.slice(0, Infinity));
        expect(pages.flat()).toHaveLength(rows.total);
      },
    ),
    seeded(100),
  ));

it('prints any sum exactly', () => {
  fc.assert(
    fc.property(fc.maxSafeNat(), (value) => {
      const bytes = new ByteWriter();
      bytes.addMillionths(value);
      expect(bytes.finish().toString()).toBe(
        String(value)
          .padStart(7, '0')
          .replace(/\d{6}$/, '.$&'),
      );
    }),
    { ...seeded(500), examples: [[0], [999_999], [1e6], [9_007_199_253_999_999]] },
  );
});
