import { expect, it } from 'vitest';
import { labelReader, taxonomyFor } from './given-labels.js';
import { parseCategoryList, parseLabelList } from './index.js';

it('reads a tree whose children come first, and a flat list of names', () => {
  expect(parseCategoryList('Name;Parent;ID\nBread;f;b\nFood;;f\n').industries).toEqual([
    { code: 'f', name: 'Food', level: 1, parent: null },
    { code: 'b', name: 'Bread', level: 2, parent: 'f' },
  ]);
  expect(parseCategoryList('name\nTax\n"Food, drink"\n').industries.map(({ code }) => code)).toEqual([
    'Food, drink',
    'Tax',
  ]);
});

it.each([
  ['Food\nTax', 'not a list of categories'],
  ['code,name\n', 'it lists no category'],
  ['code,name\na,Food, drink', 'line 2: it has more cells than the header'],
  ['code,parent\na,\na,', 'line 3: "a" is listed twice'],
  ['code,parent\na,b', 'line 2: the parent "b" is not in the list'],
  ['code,parent\na,b\nb,a', 'line 2: "a" is its own ancestor'],
])('refuses the categories %j', (text, cause) => expect(() => parseCategoryList(text)).toThrow(cause));

it.each([
  'file,label\na  b.txt,x; y\nc.txt,',
  'sep=;\nfile;label\na  b.txt;"x;y"\nc.txt;',
  'x,File,y\n1,a  b.txt,TRUE\n0,c.txt,',
  'file;label\na  b.txt;"x;y"\nc.txt;',
])('reads the labels %j', (text) => {
  expect(parseLabelList(text)).toMatchObject([
    { file: 'a  b.txt', labels: ['x', 'y'] },
    { file: 'c.txt', labels: [] },
  ]);
});

it.each([
  ['a.txt,food', 'not a list of labels'],
  ['file,topic\na.txt,food', 'line 2: "food" under "topic" is not 1 or 0'],
  ['file,label\na.txt,food,tax', 'line 2: it has more cells'],
])('refuses the labels %j', (text, cause) => expect(() => parseLabelList(text)).toThrow(cause));

it('takes a label for one category in any case, width and encoding of its accents', async () => {
  const labels = ['café', 'Cafe\u0301', 'ｃａｆé'];
  const taxonomy = await taxonomyFor(undefined, labels);
  expect(taxonomy.industries).toHaveLength(1);
  expect(labels.flatMap(labelReader(taxonomy))).toEqual(labels.map(() => taxonomy.industries[0].code));
});
