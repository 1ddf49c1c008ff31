import { expect, it } from 'vitest';
import {
  countMatrix,
  distinctLabelSets,
  documentFrequencies,
  inverseFrequencies,
  learnVocabulary,
  tfIdf,
  vectorAt,
} from './index.js';

const TEXTS = ['crab pot crab pot', 'crab pot low tide', 'crab pot low tide oyster', 'rye flour'];

it('keeps the bigrams whose share of texts is within both bounds', async () => {
  expect(await learnVocabulary(TEXTS, { minDocumentShare: 0.5, maxDocumentShare: 0.5 })).toEqual([
    'low tide',
    'pot low',
  ]);
});

it('weighs counts by smoothed inverse frequency, to unit length', async () => {
  const counts = await countMatrix(TEXTS, ['crab pot', 'pot crab']);
  const rows = TEXTS.map((_text, at) => vectorAt(counts, at));
  const idf = inverseFrequencies(documentFrequencies(rows, 2), 4);
  const raw = [2 * (Math.log(5 / 4) + 1), Math.log(5 / 2) + 1];
  expect([...tfIdf(rows[0], idf).values]).toEqual(
    raw.map((value) => expect.closeTo(value / Math.hypot(...raw), 6)),
  );
  expect([...tfIdf(rows[3], idf).values]).toEqual([]);
});

it('trains industries with enough positives and a negative, sharing equal labels', () => {
  const positives = new Map(Object.entries({ a: [0, 1], few: [0], b: [0, 1], all: [0, 1, 2], c: [1, 2] }));
  const { industries, labelSets } = distinctLabelSets([...positives.keys(), 'none'], positives, {
    trainers: 3,
    minPositives: 2,
  });
  expect(industries.map(({ code, estimator }) => [code, labelSets[estimator]])).toEqual([
    ['a', [0, 1]],
    ['b', [0, 1]],
    ['c', [1, 2]],
  ]);
  expect(labelSets).toHaveLength(2);
});
