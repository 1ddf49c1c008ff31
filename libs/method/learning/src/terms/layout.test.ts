import { expect, it } from 'vitest';
import { partsIn, subpartsIn } from './divisions.js';
import { headingOf } from './reading.js';

const headings = (divisions) => divisions.map(headingOf);

it.each([
  ['XML', 'PART 9—CHEESE\nAuthority:\n21 U.S.C. 321.', 'PART 9—CHEESE'],
  [
    'a printed column',
    'PART 9—CHEESES AND\nRELATED PRODUCTS\nSubpart A—General',
    'PART 9—CHEESES AND RELATED PRODUCTS',
  ],
  ['a memo from Windows', 'On cheese\r\nFDA\r\n', 'On cheese'],
])('finds the heading in %s', (_format, text, heading) => expect(headingOf(Buffer.from(text))).toBe(heading));

it('cuts at the headings of subparts in any format, and not at references to them', () => {
  const text =
    'PART 1—X\nSubpart A—Kilns\nSee Subpart B—Ovens.\nSubpart B of this part applies.\n   Subpart B_Ovens\nSubpart Cc--Mills\n';
  expect(headings(subpartsIn(Buffer.from(text)))).toEqual([
    'Subpart A—Kilns',
    'Subpart B_Ovens',
    'Subpart Cc--Mills',
  ]);
});

it('takes a part that goes on in another volume for one part', () => {
  const continued = 'PART 63—AIR\nText.\nPART 63—AIR (CONTINUED)\nText.\n';
  expect(partsIn(Buffer.from(continued))).toEqual([]);
  expect(headings(partsIn(Buffer.from(`${continued}PART 50-201—MILLS\nText.`)))).toEqual([
    'PART 63—AIR',
    'PART 50-201—MILLS',
  ]);
});
