import { collect, inChunks } from '@regdata/testing';
import { expect, it } from 'vitest';
import { readVolume } from '../index.js';

const section = (number, text, more = '') =>
  `<SECTION><SECTNO>§ ${number}</SECTNO><P>${text}</P>${more}</SECTION>`;
const part = (number, body) => `<PART><EAR>Pt. 999</EAR><HD SOURCE="HED">PART ${number}—X</HD>${body}</PART>`;
const CONTENTS = '<CONTENTS><SECHD>Sec.</SECHD><SECTNO>1.1</SECTNO><SUBJECT>listed</SUBJECT></CONTENTS>';
const AUTHORITY = '<AUTH><P>authority</P></AUTH>';

function findingsOf(body, backMatter = '') {
  const xml = `<CFRDOC><FMTR><P>front</P></FMTR><TITLE><CHAPTER>${body}</CHAPTER></TITLE><BMTR>${backMatter}</BMTR></CFRDOC>`;
  return collect(readVolume(inChunks(xml), { format: 'annual-xml', title: 9 }));
}

/** Each part's lower-case words: the tests write all that matters in lower case. */
async function wordsByPart(body, backMatter) {
  const parts = (await findingsOf(body, backMatter)).filter(({ kind }) => kind === 'part');
  return parts.map(({ part, text }) => `${part}: ${text.match(/\b[a-z]+\b/g).join(' ')}`).sort();
}

it.each([
  [
    'notes and appendices, but not the contents list',
    part(1, CONTENTS + AUTHORITY + section('1.1', 'a') + '<APPENDIX><P>b</P></APPENDIX>'),
    ['1: authority a b'],
  ],
  [
    'a part nested in a section',
    part(1, section('1.1', 'a', part(2, section('2.1', 'b')) + '<P>c</P>')),
    ['1: a c', '2: b'],
  ],
  [
    'parts nested in an effective-date note',
    part(
      1,
      section(
        '1.1',
        'a',
        `<EFFDNOT><P>note</P><REVTXT>${part(2, section('2.1', 'b'))}<PART><RESERVED>PARTS 3-4 [RESERVED]</RESERVED></PART></REVTXT></EFFDNOT>`,
      ),
    ),
    ['1: a note', '2: b'],
  ],
  [
    "a part's own revised text in its note",
    part(1, section('1.1', 'a', `<EFFDNOT>${part(1, CONTENTS + section('1.1', 'b'))}</EFFDNOT>`)),
    ['1: a b'],
  ],
  [
    'a chapter nested in a part',
    part(
      1,
      section(
        '1.1',
        'a',
        `<CHAPTER><TOC><SUBJECT>listed</SUBJECT></TOC><SUBCHAP><HD>between</HD>${part(2, section('2.1', 'b'))}</SUBCHAP></CHAPTER>`,
      ),
    ),
    ['1: a', '2: b'],
  ],
  [
    'a body inside the contents',
    part(
      1,
      `<CONTENTS><SECTION><SECTNO>1.1</SECTNO><SUBJECT>listed</SUBJECT>${AUTHORITY}</SECTION><HD>subpart</HD>${section('1.1', 'a')}${section('1.2', 'b')}</CONTENTS>`,
    ),
    ['1: authority subpart a b'],
  ],
  [
    'a body inside the contents, with no authority note',
    part(1, `<CONTENTS><SECTNO>1.1</SECTNO><SUBJECT>listed</SUBJECT>${section('1.1', 'a')}</CONTENTS>`),
    ['1: a'],
  ],
  [
    'an authority note amid a contents list',
    part(1, `<CONTENTS>${AUTHORITY}<SUBJECT>listed</SUBJECT></CONTENTS>${section('1.1', 'a')}`),
    ['1: authority a'],
  ],
  [
    'a real heading in RESERVED',
    `<PART><RESERVED>PART 5—X</RESERVED>${section('5.1', 'a')}</PART>`,
    ['5: a'],
  ],
  ['a heading with "[Reserved]" apart from it', part(5, '<RESERVED>[Reserved]</RESERVED>'), []],
  ['a part that is only a heading', '<PART><HD>PART 5—moved</HD></PART>', ['5: moved']],
  ['a reserved range in HD', '<PART><HD>PART 2300-2399 [RESERVED]</HD></PART>', []],
  [
    "a chapter's appendix under a reserved range",
    `<PART><RESERVED>PARTS 5-9 [RESERVED]</RESERVED><APPENDIX><HD>Part 1—Charter</HD>${section('1.1', 'a')}</APPENDIX></PART>`,
    [],
  ],
  [
    'PART elements that are no part',
    `${part(1, section('1.1', 'a'))}<PART><HD> </HD><P>blank</P></PART><PART><EAR>Pt. 2</EAR><HD>Special Note</HD><P>special</P></PART>`,
    ['1: a'],
  ],
  [
    'presidential documents',
    `<EXECORD><SECTION><SECTNO>Section 1.</SECTNO><P>order</P></SECTION></EXECORD>${part(100, section('100.1', 'a'))}`,
    ['100: a'],
  ],
  [
    'a part heading quoted in an appendix',
    part(1, `${section('1.1', 'a')}<APPENDIX><HD>PART 2—Y</HD>${section('2.1', 'b')}</APPENDIX>`),
    ['1: a b'],
  ],
  [
    'a heading that only points to another part',
    part(1, section('1.1', 'a', '<HD>PART 2—Y</HD><EDNOTE><P>elsewhere</P></EDNOTE>')),
    ['1: a elsewhere'],
  ],
  [
    'a heading that lost its PART element',
    part(1, `${section('1.1', 'a')}<HD>PART 2—Y</HD>${CONTENTS}${AUTHORITY}${section('2.1', 'b')}`),
    ['1: a', '2: authority b'],
  ],
  [
    'a part that closes early',
    `${part(1, section('1.1', 'a'))}<SUBPART><HD>subpart</HD>${section('1.2', 'b')}</SUBPART>${part(2, section('2.1', 'c'))}`,
    ['1: a subpart b', '2: c'],
  ],
  [
    'a volume of appendices with no part heading',
    '<APPENDIX><HD>Appendix A To Part 60—Y</HD><P>a</P></APPENDIX>',
    ['60: a'],
  ],
])('reads %s', async (_fault, body, expected) => {
  expect(await wordsByPart(body)).toEqual(expected);
});

it('passes over a part reprinted in the back matter', async () => {
  expect(
    await wordsByPart(part(1, section('1.1', 'a')), `<OMBNOS>${part(602, section('602.101', 'b'))}</OMBNOS>`),
  ).toEqual(['1: a']);
});

it('reports sections that it assigned without a heading', async () => {
  expect(await findingsOf(section('63.1', 'a'))).toMatchObject([
    { kind: 'note', part: '63' },
    { kind: 'part', part: '63' },
  ]);
});

it('yields a part before the rest of the file has arrived', async () => {
  let chunksRead = 0;
  function* chunks() {
    for (const xml of [
      // So much is read at first, to tell whether the file has lost its spaces.
      `<CFRDOC><FMTR>${'<P>front</P>'.repeat(6000)}</FMTR>`,
      ...[1, 2, 3, 4].map((number) => part(number, section(`${number}.1`, 'a'))),
      '</CFRDOC>',
    ]) {
      chunksRead++;
      yield Buffer.from(xml);
    }
  }
  expect((await readVolume(chunks(), { format: 'annual-xml', title: 9 }).next()).value.part).toBe('1');
  expect(chunksRead).toBe(3);
});
