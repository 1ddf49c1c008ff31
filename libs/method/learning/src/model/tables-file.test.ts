import { crc32 } from 'node:zlib';
import { sha256 } from '@regdata/domain';
import { expect, it } from 'vitest';
import { Classifier, TABLES_VERSION, classifierTables, decodeTables, encodeTables } from '../index.js';

const model = {
  summary: { labelling: { trainers: 9 } },
  vocabulary: ['crab pot', 'crème fraîche', 'pale ale', 'pot ale'],
  documentFrequencies: [3, 1, 4, 2],
  logits: [
    { intercept: -1, features: [0, 3], weights: [2, -0.5] },
    { intercept: 0.5, features: [1, 3], weights: [1.5, 4] },
  ],
  forests: [],
  scorers: [1, 0].map((logit) => ({ kind: 'logit', logit })),
};
const file = Buffer.concat(encodeTables(classifierTables(model)));

it('classifies as the model does, even once the memory of the file is used again', () => {
  const text = 'A crab pot of ale, with crème fraîche.';
  const buffer = Buffer.concat([Buffer.of(0), file]);
  const tables = decodeTables(buffer.subarray(1));
  buffer.fill(0);
  expect(new Classifier(tables).classify(text)).toEqual(new Classifier(model).classify(text));
});

it('gives nothing for a file that is cut short, or has any byte changed', () => {
  for (let at = 0; at < file.length; at += at < 16 ? 1 : 37) {
    expect(decodeTables(file.subarray(0, at))).toBeNull();
    expect(decodeTables(file.with(at, file[at] ^ 1))).toBeNull();
  }
});

it('gives nothing for a file that a later V8 wrote', () => {
  const later = Buffer.from(file).fill(0x7f, 9, 10);
  later.writeUInt32LE(crc32(later.subarray(8)), 4);
  expect(decodeTables(later)).toBeNull();
});

it('has a version for each meaning of the tables: raise it if this fails, since stores hold the old ones', () => {
  expect([TABLES_VERSION, sha256(JSON.stringify(classifierTables(model))).slice(0, 12)]).toEqual([
    2,
    '148fc13ab0fb',
  ]);
});
