import { seededRandom } from '@regdata/testing';
import { expect, it } from 'vitest';
import { indexYear } from './index.js';

const INDUSTRIES = [0, 1, 2];

it.each([0, 1, 63, 64, 65, 200])(
  'orders and sums the relevance of %i entries by industry',
  async (length) => {
    const random = seededRandom(length);
    const below = (limit) => Math.floor(random() * limit);
    const entries = Array.from({ length }, () => ({
      title: below(3),
      counts: { words: below(1e6), terms: [below(1e3)] },
      vector: Uint32Array.from(INDUSTRIES, () => below(1e6)),
    }));
    const { cells, sums, relevance } = await indexYear(
      entries,
      INDUSTRIES.length,
      entries.map(({ vector }) => vector),
    );
    const sumsOf = (industry, { title }) =>
      [({ terms }) => terms[0], ({ words }) => words].map((countOf) =>
        entries
          .filter((entry) => entry.title === title)
          .reduce((sum, { counts, vector }) => sum + countOf(counts) * vector[industry], 0),
      );
    expect([...relevance]).toEqual(INDUSTRIES.flatMap((at) => entries.map(({ vector }) => vector[at])));
    expect([...sums]).toEqual(INDUSTRIES.flatMap((at) => cells.flatMap((cell) => sumsOf(at, cell))));
  },
);
