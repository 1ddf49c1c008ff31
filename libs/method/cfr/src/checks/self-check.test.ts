import { collect, inChunks } from '@regdata/testing';
import { TermCounter } from '@regdata/text';
import { describe, expect, it } from 'vitest';
import { identifyVolume, readVolume, stretchesOf } from '../index.js';

const counter = new TermCounter();
const restrictionsIn = (text) => counter.count(text).terms.reduce((sum, count) => sum + count);

async function read(content, name = 'CFR-2019-title9-vol1') {
  const findings = await collect(
    readVolume(inChunks(content), await identifyVolume(inChunks(content), name)),
  );
  const parts = findings.filter(({ kind }) => kind === 'part');
  const unitsOf = (unit) => {
    const units = {};
    for (const { text, landmarks } of parts) {
      let at = 0;
      for (const stretch of stretchesOf(text, landmarks())) {
        const found = restrictionsIn(Buffer.from(text).subarray(at, (at += stretch.length)));
        if (found > 0) units[stretch[unit] ?? ''] = (units[stretch[unit] ?? ''] ?? 0) + found;
      }
    }
    return units;
  };
  return {
    parts: Object.fromEntries(parts.map(({ part, text }) => [part, restrictionsIn(text)])),
    pending: parts.reduce((sum, { reprints }) => sum + restrictionsIn(reprints ?? ''), 0),
    said: findings.flatMap(({ kind, status = kind, part = '' }) =>
      kind === 'note' || kind === 'remark' ? `${status} ${part}`.trim() : [],
    ),
    sections: unitsOf('section'),
    subparts: unitsOf('subpart'),
  };
}

// Every section of these volumes has one restriction.
const XML = {
  volume: (listed, body) =>
    `<CFRDOC><FMTR><TITLENUM>Title 9</TITLENUM></FMTR><TITLE><CHAPTER><TOC><HD>CHAPTER I—BOARD</HD><CHAPTI>${listed.map((part) => `<PT>${part}</PT><SUBJECT>Docks</SUBJECT><PG>1</PG>`).join('')}</CHAPTI></TOC>${body}</CHAPTER></TITLE></CFRDOC>`,
  contents: (...numbers) =>
    `<CONTENTS>${numbers.map((number) => `<SECTNO>${number}</SECTNO><SUBJECT>Duties.</SUBJECT>`).join('')}</CONTENTS><AUTH><HD>Authority:</HD><P>5 U.S.C. 301.</P></AUTH>`,
  part: (number, body) => `<PART><HD>PART ${number}—DOCKS</HD>${body}</PART>`,
  placeholder: (heading) => `<PART><RESERVED>${heading}</RESERVED></PART>`,
  subpart: (heading, body) => `<SUBPART><HD>${heading}</HD>${body}</SUBPART>`,
  section: (number, text = 'An owner must comply.', note = '') =>
    `<SECTION><SECTNO>§ ${number}</SECTNO><SUBJECT>Duties.</SUBJECT><P>${text}</P>${note}</SECTION>`,
  note: (body) =>
    `<EFFDNOTP><HD>Effective Date Note:</HD><P>The revised text is set forth as follows:</P><REVTXT>${body}</REVTXT></EFFDNOTP>`,
  appendix: (heading) => `<APPENDIX><HD>${heading}</HD><P>A test is required.</P></APPENDIX>`,
};
const TEXT = {
  volume: (listed, body) =>
    `[Title 9 CFR ]\n\n   CHAPTER I--BOARD\n\nPart                    Page\n${listed.map((part) => `${part}          Docks.......    1\n`).join('')}\n${body}`,
  contents: (...numbers) =>
    `Sec.\n${numbers.map((number) => `${number} Duties.\n`).join('')}\n    Authority: 5 U.S.C. 301.\n\n`,
  part: (number, body) => `PART ${number}_DOCKS--Table of Contents\n\n${body}`,
  placeholder: (heading) => `   ${heading.replace('—', '_')}\n\n`,
  subpart: (heading, body) => `      ${heading.replace('—', '_')}\n\n${body}`,
  section: (number, text = 'An owner must comply.', note = '') =>
    `Sec.  ${number}  Duties.\n\n    ${text}\n\n${note}`,
  note: (body) => `    Effective Date Note: The revised text is set forth\nas follows:\n\n${body}`,
  appendix: (heading) => `   ${heading.replace('—', '--')}\n\n    A test is required.\n\n`,
};

describe.each([
  ['XML', XML],
  ["GPO's text", TEXT],
])('a volume in %s', (_format, { volume, contents, part, placeholder, subpart, section, note, appendix }) => {
  const body = (...numbers) => contents(...numbers) + numbers.map((number) => section(number)).join('');
  const ONE = part(1, body('1.1', '1.2'));

  it.each([
    ['that is sound', [1, 2], ONE + part(2, body('2.1')), { parts: { 1: 2, 2: 1 }, said: [] }],
    [
      "that has lost a part's heading",
      [1, 2, 3],
      part(1, body('1.1') + body('2.1', '2.2')) + part(3, body('3.1')),
      { parts: { 1: 1, 2: 2, 3: 1 }, said: ['note 2'] },
    ],
    [
      'with one mistyped section number',
      [1],
      part(1, contents('1.1', '1.2') + section('1.1') + section('7.2')),
      { parts: { 1: 2 } },
    ],
    [
      'with the heading of a group of parts',
      [1, 10],
      ONE + placeholder('Parts 10-19—General Rules') + part(10, body('10.1')),
      { parts: { 1: 2, 10: 1 }, said: [] },
    ],
    [
      'that prints a subpart twice',
      [1],
      part(
        1,
        contents('1.1', '1.2') + subpart('Subpart A—General', section('1.1') + section('1.2')).repeat(2),
      ),
      { parts: { 1: 2 }, said: ['note 1'] },
    ],
    [
      'that prints a section twice, differently',
      [1],
      part(1, body('1.1') + section('1.1', 'A ship must dock.')),
      { parts: { 1: 2 }, said: ['disagreement 1'] },
    ],
    [
      'that lacks a listed section',
      [1],
      part(1, contents('1.1', '1.2') + section('1.1')),
      { said: ['disagreement 1'] },
    ],
    [
      'whose list lags a new section',
      [1],
      part(1, body('1.1') + section('1.2')),
      { parts: { 1: 2 }, said: [] },
    ],
    [
      'with a section out of its place',
      [1],
      part(1, contents('1.1', '1.2') + section('1.1') + section('1.9') + section('1.2')),
      { said: ['disagreement 1'] },
    ],
    ['that lacks a listed part', [1, 2], ONE, { said: ['disagreement 2'] }],
    ['with a part that is not listed', [1], ONE + part(2, body('2.1')), { said: ['disagreement 2'] }],
    [
      'with an appendix after a reserved part',
      [1],
      ONE + placeholder('PARTS 2-9 [RESERVED]') + appendix('Appendix A to Chapter I—Tests'),
      { parts: { 1: 2 }, said: ['uncounted'] },
    ],
    [
      'that reprints a future section',
      [1],
      part(
        1,
        contents('1.1', '1.2') +
          section('1.1', undefined, note(section('1.1', 'It shall and must.'))) +
          section('1.2'),
      ),
      { parts: { 1: 4 }, pending: 2, sections: { 1.1: 3, 1.2: 1 }, said: [] },
    ],
    [
      'with a hyphen in the heading of a subpart',
      [1],
      part(
        1,
        contents('1.1', '1.2') +
          subpart('Subpart 1.1—Seals', section('1.1')) +
          subpart('Subpart 1.2-Dampers', section('1.2')),
      ),
      { subparts: { 1.1: 1, 1.2: 1 } },
    ],
  ])('%s', async (_name, listed, parts, expected) => {
    const found = await read(volume(listed, parts));
    for (const [field, value] of Object.entries(expected)) expect(found[field], field).toEqual(value);
  });
});

describe('a volume in XML alone', () => {
  const { volume, contents, part, subpart, section, note } = XML;
  const alone = (body) => read(volume([1], part(1, body)));

  it('has the sections that an unclosed note swallowed', async () => {
    const swallowed = section('1.1') + section('1.2') + subpart('Subpart B—Fees', section('1.3'));
    expect(
      await alone(
        contents('1.1', '1.2', '1.3') +
          subpart('Subpart A—General', section('1.1', undefined, note(swallowed))),
      ),
    ).toEqual({
      parts: { 1: 4 },
      sections: { 1.1: 2, 1.2: 1, 1.3: 1 },
      subparts: { A: 3, B: 1 },
      pending: 1,
      said: [],
    });
  });

  it('counts a reprint that follows its note, and knows it for one', async () => {
    const closed =
      '<EFFDNOT><HD>Effective Date Note:</HD><P>The added text is set forth as follows:</P></EFFDNOT>';
    expect(
      await alone(contents('1.1', '1.2') + section('1.1') + closed + section('1.1') + section('1.2')),
    ).toMatchObject({ parts: { 1: 3 }, pending: 1, said: [] });
  });

  it('has the first subpart of a body that its contents list swallowed', async () => {
    const open = contents('1.1').replace('</CONTENTS>', '') + subpart('Subpart A—General', section('1.1'));
    expect((await alone(`${open}</CONTENTS>`)).subparts).toEqual({ A: 1 });
  });

  it("ends a subpart at the part's appendix", async () => {
    const appendix = '<APPENDIX><WHED>Appendix A to Part 1—Tests</WHED><P>A test is required.</P></APPENDIX>';
    expect((await alone(subpart('Subpart A—General', section('1.1') + appendix))).subparts).toEqual({
      A: 1,
      '': 1,
    });
  });
});

describe('the title of a volume', () => {
  const identify = (cover, name, more = '') =>
    identifyVolume(
      inChunks(`<CFRDOC><FMTR><TITLENUM>${cover}</TITLENUM></FMTR><TITLE>${more}</TITLE></CFRDOC>`),
      name,
      2019,
    );

  it('is not the number of a page marker', async () => {
    const identity = await identify('<PRTPAGE P="1"/>Title <E T="04">33</E>', 'CFR-2019-title33-vol1.xml');
    expect([identity.title, identity.titleDoubt]).toEqual([33, undefined]);
  });

  it('is what most places say, and is doubted where one differs', async () => {
    expect(await identify('Title 1', 'CFR-2019-title50-vol1.xml', '<LRH>50 CFR Ch. I</LRH>')).toMatchObject({
      title: 50,
      titleDoubt: expect.stringContaining('its cover says 1, its running head says 50, its name says 50'),
    });
    expect(await identify('Title 1', 'CFR-2019-title50-vol1.xml')).toMatchObject({
      title: 1,
      titleDoubt: expect.any(String),
    });
  });
});
