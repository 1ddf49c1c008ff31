import { expect, it } from 'vitest';
import {
  labelReader,
  parseCategoryList,
  parseEvaluationList,
  parseLabelList,
  parseNaicsList,
  taxonomyFor,
} from './index.js';

async function codesIn(list, categories) {
  const labels = parseLabelList(list).map((row) => row.labels);
  const taxonomy = await taxonomyFor(categories && parseCategoryList(categories), labels.flat());
  return { isNaics: !taxonomy.isCustom, codes: labels.map((own) => own.flatMap(labelReader(taxonomy))) };
}

it.each([
  ["R's NA", '"","file","label"\n"1","a",NA\n"2","b","food"\n', undefined, false, [[], ['food']]],
  ["pandas' decimals", 'file,label\na,311.0\nb,\nc,32\n', undefined, true, [['311'], [], ['31-33']]],
  ['title rows', 'Memo labels,\n,\nfile,label\na,food\n', undefined, false, [['food']]],
  ['NA among ones and zeros', 'file,food,fuel\na,1,NA\n', undefined, false, [['food']]],
  ['a category that is called NA', 'file,label\na,NA\n', 'code,name\nNA,North America\n', false, [['NA']]],
])('reads labels with %s', async (_name, list, categories, isNaics, codes) => {
  expect(await codesIn(list, categories)).toEqual({ isNaics, codes });
});

it('reads categories with title rows, and parents that are NA or have decimals', () => {
  const { industries } = parseCategoryList('Topics,,\ncode,name,parent\n1,Economy,NA\n2,Food,1.0\n');
  expect(industries.map(({ code, parent }) => [code, parent])).toEqual([
    ['1', null],
    ['2', '1'],
  ]);
});

it('reads the labels of parts with title rows and NA', () => {
  expect(parseEvaluationList('Labels,,,\ntitle,part,year,naics\n21,101,NA,NA\n')).toMatchObject([
    { part: '101', year: null, labels: [] },
  ]);
});

it('joins the sectors that a list gives apart', () => {
  const { industries } = parseNaicsList(
    'code,title\n31,Manufacturing\n312,Beverages\n32,Manufacturing\n327,Minerals\n',
  );
  expect(industries.map(({ code, parent }) => [code, parent])).toEqual([
    ['31-33', null],
    ['312', '31-33'],
    ['327', '31-33'],
  ]);
});
