import { describe, expect, it } from 'vitest';
import { assembleParts } from '../assemble.js';
import { identifyScan, identifyVolume } from '../identify.js';
import { printedLines } from './printed-lines.js';
import { readPrintedVolume } from './printed-volume.js';

const part = (number, heading = `PART ${number}—SUBJECT`) =>
  `${heading}\nSec.\n${number}.1 First.\n${number}.2 Second.\nAUTHORITY: 5 U.S.C. 301.\n§ ${number}.1 First.\nOne shall.\n§ ${number}.2 Second.\nTwo must.\n`;
const findings = (text, title = 21) => [...readPrintedVolume(text, title)];
const partsIn = (...args) => findings(...args).filter(({ kind }) => kind === 'part');
const numbersIn = (...args) => partsIn(...args).map((each) => each.part);

describe('a misread heading', () => {
  it.each([
    'PART l0l—SUBJECT',
    'PAR T 101—SUBJECT',
    'P A R T 101—SUBJECT',
    'FART 1O1 - SUBJECT',
    'PART 10 1 SUBJECT',
    '. PART101--SUBJECT',
    'PART 107—SUBJECT',
    'PART 701—SUBJECT',
    'PART 10—SUBJECT',
    'IARl ~~~ SUBJECT',
  ])('such as %j still begins its part', (heading) => {
    const [, middle, ...rest] = partsIn(part(100) + part(101, heading) + part(102));
    expect([middle.part, rest.length]).toEqual(['101', 1]);
    expect(middle.text).toBe(
      `${heading}\nAUTHORITY: 5 U.S.C. 301.\n§ 101.1 First.\nOne shall.\n§ 101.2 Second.\nTwo must.`,
    );
  });

  it('is noted when the section numbers overrule it', () => {
    expect(findings(part(100) + part(101, 'PART 107—SUBJECT'))).toContainEqual({
      kind: 'note',
      part: '101',
      detail: expect.stringContaining('read as part 107'),
    });
  });
});

it.each([
  ['a form with a part heading of its own', 'PART 2—APPLICANT DATA\nName.\n'],
  ['a form whose heading is in order', 'PART 103—APPLICANT DATA\nName.\n'],
  ['a misread section number', '§ 104.3 Third.\nThree.\n'],
  ['a reference that begins a line', 'as set out in\n§ 103.5 The Act.\n§ 900.1 Other.\n'],
  ['numbered paragraphs of an appendix', 'APPENDIX A\n1.1 Scope.\n1.2 Use.\n2.1 Method.\n'],
])('makes no part of %s', (_name, text) => {
  const parts = partsIn(part(100) + text + part(105));
  expect(parts.map((each) => each.part)).toEqual(['100', '105']);
  expect(parts[0].text).toContain(text.trim());
});

it('leaves out reserved parts, the lists of chapters and the finding aids, and names the chapter', () => {
  const text = `CHAPTER I—FOOD AND DRUG\nADMINISTRATION\nPart\n1 Subject\n${part(1)}PARTS 2-4 [RESERVED]\n${part(5)}CHAPTER Il—BUREAU OF NARCOTICS\nPart\n301 Subject\n${part(301)}FINDING AIDS\nShall.`;
  expect(
    partsIn(text).map(({ part: number, division, text: body }) => [number, division, body.slice(-9)]),
  ).toEqual([
    ['1', { label: 'I', name: 'Food and Drug Administration' }, 'Two must.'],
    ['5', { label: 'I', name: 'Food and Drug Administration' }, 'Two must.'],
    ['301', { label: 'II', name: 'Bureau of Narcotics' }, 'Two must.'],
  ]);
});

it('keeps the number of a part that continues with appendices only', () => {
  const text =
    'PART 60—STANDARDS (CONTINUED)\nAppendix A to Part 60—Methods\n1.1 Scope.\n1.2 Use.\n1.3 Limits.\n';
  expect(numbersIn(text, 40)).toEqual(['60']);
});

it('keeps the chapters of a state code that an appendix lists', () => {
  const [first] = partsIn(
    `${part(55)}CHAPTER 62—SOURCES\n${'Rule (Effective 1990)\n'.repeat(40)}${part(56)}`,
  );
  expect(first.text.match(/Rule/g)).toHaveLength(40);
});

it('finds a part that is only a cross reference', () => {
  expect(numbersIn(`${part(305)}PART 306—COMPLAINTS\nCross Reference: See part 1225.\n${part(307)}`)).toEqual(
    ['305', '306', '307'],
  );
});

it('reads the numbers of titles 7, 41 and 48', () => {
  expect(numbersIn(part('1') + part('1c') + part('2'), 7)).toEqual(['1', '1c', '2']);
  expect(numbersIn(part('50-201') + part('50-202') + part('60-1'), 41)).toEqual(['50-201', '50-202', '60-1']);
  const signless = (number) =>
    part(number)
      .replaceAll('§ ', '')
      .replace(/\.(\d) /g, '.10$1 ');
  expect(partsIn(signless(1) + signless(2), 48).map(({ text }) => text.match(/First/g).length)).toEqual([
    1, 1,
  ]);
});

it.each([
  ['§ 101.9 21 CFR Ch. I (4-1-85 Edition)'],
  ['Food and Drug Administration, HHS § 101.9'],
  ['§ 1.5 Title 21—Food and Drugs'],
  ['Chapter I—Food and Drug Administration $1.7'],
  ['Pt. 101, App. A 21 CFR Ch. I (4-1-85 Edition)'],
])('joins a word and a term across the running head %j', (head) => {
  expect(printedLines(`The regu-\n12\n\f${head}\nlation may\n13\n\f${head}\nnot apply.\n`).join(' ')).toBe(
    'The regulation may not apply.',
  );
});

it('keeps a hyphen that the volume has within lines, or that a capital or digit follows', () => {
  const text = 'A case-by-case test.\nA case-by-\ncase and non-\nFederal test of 5-\n10 days shal! apply.';
  expect(printedLines(text).join(' ')).toBe(
    'A case-by-case test. A case-by-case and non-Federal test of 5- 10 days shall apply.',
  );
});

it('knows OCR text by its running heads, and takes its title and year from them', async () => {
  const text = `§ 1.1 21 CFR Ch. I (4-1-85 Edition)\n${part(1)}`;
  expect(await identifyVolume([Buffer.from(text)], 'pages.txt')).toMatchObject({
    format: 'ocr-text',
    title: 21,
    year: 1985,
  });
});

it("counts a part once, and whole, from the Library of Congress's scans of single parts", async () => {
  const files = {
    'cfr1994077-T24CIP10.pdf': `§ 9.7 Last.\nEnd.\n§ 9.8 Very last.\nEnd.\n${part(10)}${part(11).slice(0, 90)}`,
    'cfr1994077-T24CIP11.pdf': `§ 10.2 Second.\nTwo must.\n${part(11)}`,
  };
  const volumes = await Promise.all(
    Object.entries(files).map(async ([name, text]) => ({
      volume: {
        ...(await identifyScan(() => Promise.reject(new Error('The name says enough')), name)),
        source: { name, id: name },
      },
      split: {
        notes: [],
        pieces: partsIn(text, 24).map((each) => ({
          ...each,
          segment: { id: each.text, length: each.text.length },
        })),
      },
    })),
  );
  expect(volumes[0].volume).toMatchObject({ year: 1994, title: 24 });
  expect(assembleParts(volumes).parts.map(({ part: number, textId }) => [number, textId])).toEqual(
    [10, 11].map((number) => [String(number), partsIn(part(number))[0].text]),
  );
});
