import { expect, it } from 'vitest';
import { parseDivisionHeading, parsePartHeading, partOfSection } from './headings.js';

it.each([
  ['PART 1_GENERAL--Table of Contents', 21, '1'],
  ['PART 101--FOOD LABELING', 21, '101'],
  ['PART 1c—PROTECTION OF HUMAN SUBJECTS', 7, '1c'],
  ['PART 147A—FUMIGATION', 46, '147A'],
  ['PART 8—4-H CLUB NAME', 7, '8'],
  ['PART 82-5-CENT COINS', 31, '82'],
  ['PART 2 - PURPOSE', 4, '2'],
  ['PART 50-201—GENERAL', 41, '50-201'],
  ['PART 101–16—MOTOR VEHICLES', 41, '101-16'],
  ['PART 5—RESERVED WATER RIGHTS', 25, '5'],
])('reads the part in %s', (heading, title, part) => {
  expect(parsePartHeading(heading, title)).toEqual({ part, isPlaceholder: false });
});

it.each([
  ['PART 1121[RESERVED]', 2],
  ['PARTS 83\t98 [RESERVED]', 21],
  ['PART 2300-2399 [RESERVED]', 15],
  ['PART 2300-2399', 15],
  ['PARTS 50-1—50-200 [RESERVED]', 41],
  ['PART 3008—REQUIRED SOURCES [Reserved]', 48],
])('finds no part in %s', (heading, title) => {
  expect(parsePartHeading(heading, title).isPlaceholder).toBe(true);
});

it.each([
  ['§ 1.61-1', 26, '1'],
  ['§§ 15f.1-15f.3', 7, '15f'],
  ['252.225-7001', 48, '252'],
  ['§ 50-201.3', 41, '50-201'],
  ['Sec. 19-1.2', 14, null],
  ['Section 1.', 3, null],
])('places section %s', (section, title, part) => expect(partOfSection(section, title)).toBe(part));

it('writes a chapter heading as the agency table would', () => {
  expect(
    parseDivisionHeading(
      'CHAPTER I--FOOD AND DRUG ADMINISTRATION, DEPARTMENT OF\n  THE TREASURY (CONTINUED)',
    ),
  ).toEqual({
    label: 'I',
    name: 'Food and Drug Administration, Department of the Treasury',
  });
  expect(parseDivisionHeading('CHAPTER V—[RESERVED]')).toBeNull();
});
