import { expect, it } from 'vitest';
import { parseEvaluationList } from './evaluation-list.js';

const read = (text) => parseEvaluationList(text).map(({ name, labels }) => [name, ...labels].join('|'));

it.each([
  ['title,part,naics3\n21,133,311;424\n1,304,\n', ['21 CFR 133|311|424', '1 CFR 304']],
  ['Title;Part;NAICS code\r\n21.0;133.0;311.0\r\n', ['21 CFR 133|311']],
  ['title,part,category,naics\n40,411,Cement,327310\n40,411,Cement,212312\n', ['40 CFR 411|327310|212312']],
  ['year,title,part,label\n1997,41,50-201,"31-33, 23"\n', ['41 CFR 50-201 (1997)|31-33|23']],
  ['file,label\na.txt,"Fish, wild; Bread"\n', ['a.txt|Fish, wild|Bread']],
  ['file,fish,bread\na.txt,1,0\n', ['a.txt|fish']],
])('reads %j', (text, rows) => expect(read(text)).toEqual(rows));

it.each([
  ['title,part\n1,2\n', 'not a list of labels'],
  ['title,part,label\n', 'no rows'],
  ['title,part,label\n21,133,311,424\n', 'line 2: it has more cells than the header'],
  ['title,part,label\nFood,133,311\n', 'line 2: the title "Food"'],
  ['title,part,label\n21,,311\n', 'line 2: it names no part'],
  ['file,label\n,311\n', 'line 2: it names no file'],
])('refuses %j', (text, cause) => expect(() => read(text)).toThrow(cause));
