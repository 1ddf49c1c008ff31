import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { GiniNode } from './gini.js';
import { labelBlocks } from './label-blocks.js';

const MULTIPLICITIES = [1, 3, 2, 1, 1, 2];
const FAMILIES = [
  [0, 1, 2, 3],
  [0, 1, 2, 3, 4],
];
const document = fc.record({
  value: fc.constantFrom(0, 0, 0.25, 0.5, 1),
  weight: fc.integer({ min: 1, max: 3 }),
  outputs: fc.oneof(fc.subarray([...MULTIPLICITIES.keys()]), fc.constantFrom(...FAMILIES)),
});

/** The definition: each side's weight times its Gini impurity, over all industries. */
function impurityAt(documents, threshold) {
  const weightOf = (some) => some.reduce((sum, { weight }) => sum + weight, 0);
  const sides = [
    documents.filter(({ value }) => value <= threshold),
    documents.filter(({ value }) => value > threshold),
  ];
  return sides
    .flatMap((side) =>
      MULTIPLICITIES.map((copies, output) => {
        const share =
          weightOf(side.filter(({ outputs }) => outputs.includes(output))) / (weightOf(side) || 1);
        return copies * weightOf(side) * 2 * share * (1 - share);
      }),
    )
    .reduce((a, b) => a + b);
}

it('finds the threshold of least impurity', () => {
  fc.assert(
    fc.property(fc.array(document, { minLength: 2, maxLength: 25 }), (documents) => {
      fc.pre(new Set(documents.map(({ value }) => value)).size > 1);
      const node = new GiniNode(
        labelBlocks({
          outputsByRow: documents.map(({ outputs }) => outputs),
          multiplicities: MULTIPLICITIES,
          families: FAMILIES,
        }),
        Int32Array.from(documents, ({ weight }) => weight),
      );
      node.load(Int32Array.from(documents.keys()));
      expect(node.isPure).toBe(new Set(documents.map(({ outputs }) => outputs.join())).size === 1);
      const entries = documents
        .map(({ value }, row) => ({ row, value }))
        .filter(({ value }) => value > 0)
        .sort((a, b) => b.value - a.value);
      const { threshold, above } = node.bestSplit({
        count: 1,
        features: [0],
        starts: [0, entries.length],
        rows: entries.map(({ row }) => row),
        values: entries.map(({ value }) => value),
      });
      expect(impurityAt(documents, threshold)).toBeCloseTo(
        Math.min(...[0, 0.25, 0.5].map((each) => impurityAt(documents, each))),
        9,
      );
      expect(above.toSorted((a, b) => a - b)).toEqual(
        [...documents.keys()].filter((row) => documents[row].value > threshold),
      );
    }),
    seeded(300),
  );
});
