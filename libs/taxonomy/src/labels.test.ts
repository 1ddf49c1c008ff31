import { describe, expect, it } from 'vitest';
import {
  EVERYDAY_NAMES,
  NameMatcher,
  packagedNaics,
  parseBlacklist,
  positivesByIndustry,
  selectTrainers,
} from './index.js';

const naics = await packagedNaics();
const matcher = new NameMatcher(naics, EVERYDAY_NAMES);
const labelsOf = (text) => [...positivesByIndustry([{ names: matcher.namesIn(text) }], naics).keys()];

describe('names', () => {
  it('label the industry, its ancestors and its descendants, but not its siblings', () => {
    const labels = labelsOf('makers in BASIC Chemical\n  Manufacturing');
    expect(labels).toEqual(expect.arrayContaining(['31-33', '325', '3251', '32511', '325110']));
    expect(labels).not.toContain('3252');
    expect(labelsOf('Chemical Manufacturing')).toContain('3252');
  });

  it.each([
    ['microbreweries and Chemical, Manufacturing', ['manufacturing']],
    ['Oilseed (except Soybean) Farming', ['oilseed (except soybean) farming']],
    ['Men’s Clothing Stores', ["men's clothing stores"]],
    ['information on construction', []],
  ])('in %j are %j', (text, names) => expect(matcher.namesIn(text)).toEqual(names));

  it('give way to a longer name that starts later', () => {
    const industries = ['Red Oak', 'Oak Barrel Making'].map((name) => ({ name }));
    expect(new NameMatcher({ industries }, []).namesIn('red oak barrel making')).toEqual([
      'oak barrel making',
    ]);
  });

  it('of children still label a blacklisted industry', () => {
    expect(labelsOf('Greeting Card Publishers')).toContain('51');
  });

  it("are blacklisted by the user's list in place of ours", () => {
    const own = new NameMatcher(naics, parseBlacklist('# mine\r\n\r\n BREWERIES \r\n'));
    expect(own.namesIn('breweries, information')).toEqual(['information']);
  });
});

it('selects trainers, and counts what each step drops', () => {
  const rule = (documentNumber, change) => ({
    documentNumber,
    agencies: ['EPA'],
    format: 'xml',
    textId: documentNumber,
    names: ['a'],
    ...change,
  });
  const plain = Array.from({ length: 10 }, (_none, at) => rule(`1-${at}`));
  const rules = [
    rule('1-0', { format: 'text', textId: '0' }),
    rule('2-1', { agencies: ['EPA', 'U.S. Small Business Administration.'] }),
    rule('2-2', { agencies: ['OFFICE OF PERSONNEL MANAGEMENT'] }),
    rule('2-3', { names: [] }),
    rule('2-4', { names: [...'abcdef'] }),
    ...plain.toReversed(),
  ];
  expect(selectTrainers(rules)).toEqual({
    trainers: plain,
    tally: { read: 15, duplicates: 1, excludedAgencies: 2, unmatched: 1, tooManyNames: 1, trainers: 10 },
  });
});
