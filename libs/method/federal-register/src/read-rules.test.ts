import { chunkSizes, collect, describeWithSharedData, inChunks, readShared, seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readRules } from './index.js';
import { documentNumberIn } from './rule.js';

const read = (content, sizes) => collect(readRules(inChunks(content, sizes)));
const text = (section) => `[Federal Register Volume 61, Number 165]
[${section}]
[FR Doc No: 96-21488]

-----------------

DEPARTMENT OF THE TREASURY

Fiscal Service

31 CFR Part 306

AGENCY: Bureau of the
Public Debt.

The Small Business Administration was con\0sulted.
[FR Doc. 96-21488 Filed 8-22-96]
`;

it('reads the rules of an issue and nothing else', async () => {
  const issue = `<FEDREG><CNTNTS><AGENCY>Listed</AGENCY></CNTNTS>
    <RULE><AGENCY>A</AGENCY><AGENCY>B</AGENCY><SUBAGY>C</SUBAGY><FRDOC>FR Doc. E9-1 Filed</FRDOC></RULE>
    <NOTICE><P>notice</P></NOTICE><PRORULE><P>proposed</P></PRORULE></FEDREG>`;
  expect(await read(issue)).toMatchObject([
    { documentNumber: 'E9-1', agencies: ['A', 'B', 'C'] },
    { documentNumber: null, agencies: [], text: 'proposed' },
  ]);
});

it('takes the agencies of a text rule from its headings, not its body', async () => {
  const [rule] = await read(text('Rules and Regulations'));
  expect(rule).toMatchObject({
    documentNumber: '96-21488',
    agencies: ['DEPARTMENT OF THE TREASURY', 'Fiscal Service', 'Bureau of the Public Debt.'],
  });
  expect(rule.text).toContain('consulted');
});

it('parts the words that an inline tag has glued together', async () => {
  const [rule] = await read(
    '<RULE><P>Coal<PRTPAGE P="9"/>Mining and<E T="03">Breweries</E>emit CO<E T="52">2</E>.</P></RULE>',
  );
  expect(rule.text).toBe('Coal Mining and Breweries emit CO2.');
});

it('passes over a notice', async () => expect(await read(text('Notices'))).toEqual([]));

it.each([
  ['[FR Doc. 2013–01234 Filed 1-2-13; 8:45 am]', '2013-1234'],
  ['[FR Doc No: 2013-1234]', '2013-1234'],
  ['[FR Doc. C1-2011-12345  Filed', 'C1-2011-12345'],
  ['BILLING CODE 6715-01-P', null],
])('finds the document number in %s', (line, number) => expect(documentNumberIn(line)).toBe(number));

it.each([
  [text('Proposed Rules').slice(0, -40), 'cut short'],
  ['<RULE><P>text', 'cut short'],
  ['<CFRDOC/>', 'belongs after --cfr'],
  ['shopping list', 'not a Federal Register document'],
])('refuses bad input %#', (content, cause) => expect(read(content)).rejects.toThrow(cause));

describeWithSharedData('real Federal Register files', () => {
  it('finds the nine rules and four proposed rules of a daily issue', async () => {
    const rules = await read(readShared('federal-register/issues/FR-2016-04-15.xml.gz'));
    expect(new Set(rules.map(({ documentNumber }) => documentNumber)).size).toBe(13);
  });

  it.each([
    ['xml/E831032.xml.gz', 'E8-31032', 'FEDERAL ELECTION COMMISSION'],
    ['text/2024-30717.htm.gz', '2024-30717', 'ENVIRONMENTAL PROTECTION AGENCY'],
  ])('reads %s alike in any chunks', async (path, documentNumber, agency) => {
    const bytes = readShared(`federal-register/${path}`);
    const whole = await read(bytes);
    expect(whole).toMatchObject([{ documentNumber, agencies: expect.arrayContaining([agency]) }]);
    await fc.assert(
      fc.asyncProperty(chunkSizes(500), async (sizes) => {
        expect(await read(bytes, [...sizes, 97])).toEqual(whole);
      }),
      seeded(8),
    );
  });
});
