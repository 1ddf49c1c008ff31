import { expect, it } from 'vitest';
import {
  IndustrySums,
  agencyExtractLines,
  agencyTotals,
  selectIndustries,
  industryExtractLines,
  metadataLines,
} from './index.js';

const part = (number, agency, words) => ({
  title: 41,
  part: number,
  agency,
  agencyId: null,
  department: '',
  departmentId: 12,
  counts: { words, terms: [1, 2, 0, 0, 1] },
});
const INDUSTRIES = [
  { code: '11', name: 'Farms, "Ranches"', level: 2 },
  { code: '111', name: 'Crops', level: 3 },
];

it('quotes names, and keeps a formula as text', () => {
  expect(metadataLines(2019, [part('50-201', 'A, B', 9), part('1c', '=SUM(A1)', 9)])).toBe(
    `2019,41,50-201,"A, B",,,12,9,1,2,0,0,1,4\n2019,41,1c,'=SUM(A1),,,12,9,1,2,0,0,1,4\n`,
  );
});

it('sums by agency, and loses no part that lacks one', () => {
  expect(
    agencyExtractLines(2019, agencyTotals([part('1', 'B', 1), part('2', '', 10), part('3', 'B', 100)])),
  ).toBe('2019,,,,12,10,1,2,0,0,1,4\n2019,B,,,12,101,2,4,0,0,2,8\n');
});

it('prints the sums of relevance exactly', () => {
  const relevance = Uint32Array.of(7, 999_999);
  const sums = new IndustrySums(2);
  for (const words of [123_456_789, 1]) sums.add(part('1', '', words).counts, relevance);
  expect(
    industryExtractLines(2019, selectIndustries(INDUSTRIES, { level: 3, isFiltered: false }), sums.totals()),
  ).toBe('2019,111,Crops,7.999992,123456666.543210\n');
});
