import { expect, it } from 'vitest';
import {
  countMatrix,
  documentFrequencies,
  inverseFrequencies,
  learnVocabulary,
  tfIdf,
  vectorAt,
} from '../index.js';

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
