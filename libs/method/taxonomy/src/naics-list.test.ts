import { describeWithSharedData, readShared } from '@regdata/testing';
import { expect, it } from 'vitest';
import { packagedNaics, parseNaicsList } from './index.js';

const perLevel = ({ industries }) =>
  [2, 3, 4, 5, 6].map((level) => industries.filter((industry) => industry.level === level).length);

it.each([
  [
    'columns',
    'Seq. No.   2012 NAICS US Code\r\n\r\n1   31-33   ManufacturingT\r\n2   321   "Wood, Cork"\r\n',
  ],
  ['CSV', '2012 NAICS code,title\n321,"Wood, Cork"\n31-33,Manufacturing\n'],
  ['columns in another order', 'Title,Seq,2012 NAICS Code\nManufacturing,1,31-33\n"Wood, Cork",2,321\n'],
  ['semicolons under a title', 'NAICS 2012;;\n;;\n1;31–33;Manufacturing \n2;321;Wood, Cork\n'],
])('reads %s', (_layout, text) => {
  expect(parseNaicsList(text)).toEqual({
    vintage: '2012',
    industries: [
      { code: '31-33', name: 'Manufacturing', level: 2, parent: null },
      { code: '321', name: 'Wood, Cork', level: 3, parent: '31-33' },
    ],
  });
});

it.each([
  ['11,Farms\n1111,Grain', 'the list lacks 111'],
  ['11,Farms\n1111111,Grain', 'line 2'],
  ['11,Farms\n11,Mines', 'two titles'],
  ['no codes here', 'not a list of NAICS codes'],
])('refuses %j', (text, cause) => expect(() => parseNaicsList(text)).toThrow(cause));

it('packages the 2017 list without its footnote marks', async () => {
  const naics = await packagedNaics();
  expect(perLevel(naics)).toEqual([20, 99, 311, 709, 1057]);
  expect(naics.industries.filter(({ name }) => /T$|\s$/.test(name))).toEqual([]);
});

describeWithSharedData("Census's 2007 list", () => {
  it.each(['naics07.txt', 'naics07_tabbed.txt'])('is read whole from %s', (name) => {
    const naics = parseNaicsList(readShared(`reference/${name}`).toString());
    expect([naics.vintage, naics.industries.length, perLevel(naics).at(-1)]).toEqual(['2007', 2328, 1175]);
    expect(naics.industries.at(-1)).toEqual({
      code: '928120',
      name: 'International Affairs',
      level: 6,
      parent: '92812',
    });
  });
});

it("reads a title that holds Unicode's line separator", () => {
  expect(parseNaicsList('11  Farming\u2028and Fishing\n').industries).toMatchObject([
    { name: 'Farming and Fishing' },
  ]);
});
