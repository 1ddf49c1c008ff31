import { collect, inChunks } from '@regdata/testing';
import { expect, it } from 'vitest';
import { readVolume } from '../index.js';

const findingsOf = (text, title = 21) => collect(readVolume(inChunks(text), { format: 'gpo-text', title }));
const part = (number, body) =>
  `PART ${number}_X--Table of Contents\n\nSec.\n${number}.1 listed\n\n    Authority: 1\n\nSec.  ${number}.1  A.\n\n${body}\n\n`;

/** Each part's lower-case words: the tests write all that matters in lower case. */
async function wordsByPart(text, title) {
  const parts = (await findingsOf(text, title)).filter(({ kind }) => kind === 'part');
  return parts.map(({ part, text }) => `${part}: ${text.match(/\b[a-z]+\b/g).join(' ')}`);
}

it.each([
  [
    'sections that are quoted from a later part',
    part(1, 'a\n\nSec.  7.1  B.\n\nb\n\nSec.  7.2  C.\n\nc'),
    ['1: a b c'],
  ],
  ['a page marker inside a sentence', part(1, 'may \n\n[[Page 12]]\n\nnot'), ['1: may not']],
  [
    'an indented heading that wraps',
    `   PART 26_ONE\n   TWO\n   THREE AND \n   FOUR--Table of \nContents\n\nSec.\n26.0 listed\n\n    Authority: a`,
    ['26: a'],
  ],
  [
    'a reserved range with a tab',
    `${part(82, 'a')}   PARTS 83\t98 [RESERVED]\n\n${part(99, 'b')}`,
    ['82: a', '99: b'],
  ],
  [
    'a body line that begins with "Part"',
    part(1, 'see\nPart 20 governs\nPART 20 governs'),
    ['1: see governs governs'],
  ],
  [
    "the finding aids' names in a note",
    `${part(1, 'a\nList Of CFR Sections Affected\nFinding Aids\nb')}   FINDING AIDS\n\nback\n\n${part(602, 'reprint')}`,
    ['1: a b'],
  ],
  ['a subchapter heading', `${part(1, 'a')}  SUBCHAPTER B_between\n\n${part(2, 'b')}`, ['1: a', '2: b']],
  [
    'a chapter and its list of parts',
    `${part(1, 'a')}CHAPTER II--Y\n\n  Editorial Note: between\n\nPart         Page\n200  listed\n\n${part(200, 'b')}`,
    ['1: a', '200: b'],
  ],
  [
    'chapters and parts inside an appendix',
    `${part(1, 'a')}  Sec. Appendix A To Part 1--Y\n\nCHAPTER I--Z\n\nb\n\nPART 2--METHOD\n\n2.1  c\n\n${part(3, 'd')}`,
    ['1: a b c', '3: d'],
  ],
  [
    'a form with parts of its own',
    `${part(1, 'a\n\nPART 2--FORM\n\nb')}Sec.  1.2  B.\n\nc\n\n${part(3, 'd')}`,
    ['1: a b c', '3: d'],
  ],
  [
    'a part with no contents list',
    `${part(1, 'a')}PART 2_Y\n\n    Authority: b\n\nSec.  2.1  A.\n\nc`,
    ['1: a', '2: b c'],
  ],
  [
    'a part with no sections',
    `${part(1, 'a')}PART 2_Y\n\n    Cross Reference: b\n\n${part(3, 'c')}`,
    ['1: a', '2: b', '3: c'],
  ],
  [
    'a contents list with no authority note',
    'PART 1_X--Table of Contents\n\n  Subpart A_first\n\nSec.\n1.1 listed\n\n  Subpart A_first\n\nSec.  1.1  A.\n\nb',
    ['1: first b'],
  ],
  [
    'a footnote above the contents list',
    'PART 1_X--Table of Contents\n\n    1 foot.\n\n  Subpart A_listed\n\nSec.\n1.1 listed\n\n    Authority: a',
    ['1: foot a'],
  ],
  [
    'notes above and amid the contents list',
    'PART 1_X--Table of Contents\n\n    Authority: a\n\nSec.\n1.1 listed\n\n    Authority: b\n\n  Subpart B_listed\n\n1.2 listed\n\n    Source: c\n\nSec.  1.1  A.',
    ['1: a b c'],
  ],
  [
    'a table of old parts in an annex',
    `${part(351, 'a')}  Annex V To Part 351--Y\n\nPART 353--OLD\n353.1  b\n\n${part(354, 'c')}`,
    ['351: a b', '354: c'],
  ],
  [
    'a volume of appendices',
    'PART 60_X--Table of Contents\n\nApp.\n\nAppendix A To Part 60--listed\n\n    Authority: a\n\n1.1 b\n\n    Source: c',
    ['60: a b c'],
  ],
  ['parts out of order', part(3, 'a') + part(2, 'b'), ['3: a', '2: b']],
])('reads %s', async (_fault, text, expected) => {
  expect(await wordsByPart(text)).toEqual(expected);
});

it('reads sections with no sign, as in title 48', async () => {
  const text = 'PART 252_X--Table of Contents\n\nSec.\n252.101 listed\n\n    Authority: a\n\n252.101  b\n\nc';
  expect(await wordsByPart(text, 48)).toEqual(['252: a b c']);
});

it.each(['', '--Table of Contents'])(
  'drops the headers that older years repeat before each section (%j)',
  async (marker) => {
    const header = (number, subpart) => `[Code of Federal Regulations]
[Title 21, Volume 2, Parts 100 to 169]
[Revised as of April 1, 1997]
From the U.S. Government Printing Office via GPO Access
[CITE: 21CFR${number}.1]

[Page 10-11]

                        TITLE 21--FOOD AND DRUGS

CHAPTER I--FOOD AND DRUG ADMINISTRATION, DEPARTMENT OF HEALTH AND HUMAN
                          SERVICES (CONTINUED)

PART ${number}--FOOD LABELING${marker}

                      Subpart ${subpart}

`;
    const text = [
      `${header(101, 'A--General')}Sec. 101.1  One.\n\n    First.\n`,
      `${header(101, 'A--General')}Sec. 101.2  Two.\n\n    See Sec. 101.1.\n`,
      `${header(101, 'B--Other')}Sec. 101.3  Three.\n`,
      `${header(102, 'B--Other')}Sec. 102.1  Four.\n`,
    ].join('\n');
    const parts = await findingsOf(text);
    expect(parts.map(({ text }) => text.replace(/\s+/g, ' ').trim())).toEqual([
      'PART 101--FOOD LABELING Subpart A--General § 101.1 One. First. § 101.2 Two. See § 101.1. Subpart B--Other § 101.3 Three.',
      'PART 102--FOOD LABELING Subpart B--Other § 102.1 Four.',
    ]);
    expect(parts.map(({ division }) => division.name)).toEqual(
      Array(2).fill('Food and Drug Administration, Department of Health and Human Services'),
    );
  },
);

it('refuses text that ends before the finding aids that it lists', async () => {
  await expect(findingsOf(`  Finding Aids:\n\n${part(1, 'a')}`)).rejects.toThrow('cut short');
});

it('refuses text with no part', async () => {
  await expect(findingsOf('[Title 21 CFR ]\n\nExplanation')).rejects.toThrow('no part heading');
});
