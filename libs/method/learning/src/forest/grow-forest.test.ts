import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random, decodeForests, encodeForests, predictForest, prepareFold, runJob, stack } from '../index.js';
import { CandidateSampler } from './candidates.js';
import { forestFromJson } from './forest-json.js';

const [DOCUMENTS, FEATURES] = [120, 50];
const where = (test) => Array.from({ length: DOCUMENTS }, (_none, at) => at).filter(test);

/** Feature 0 is in every third document and feature 1 in every fourth. The others are noise. */
function foldOf(seed) {
  const random = new Random(seed);
  const rows = where(() => true).map((at) => {
    const has = (feature) => (feature < 2 ? at % (3 + feature) === 0 : random.below(8) === 0);
    const indexes = Int32Array.from({ length: FEATURES }, (_none, feature) => feature).filter(has);
    return { indexes, values: Float32Array.from(indexes, () => 1 + random.below(2)) };
  });
  const plain = stack(rows, FEATURES);
  return prepareFold({ counts: { plain, masked: plain }, foldOf: rows.map(() => 0), fold: null });
}

// Outputs 1 to 5 are a family, which every fourth document has whole.
const labelSets = [
  where((at) => at % 3 === 0),
  ...[1, 2, 3, 4, 5].map((own) => where((at) => at % 4 === 0 || at === own)),
];
const task = { labelSets, multiplicities: [3, 1, 2, 1, 1, 1], trees: 8, seed: 0 };
const grow = (fold, more) => runJob(fold, { job: 'fitForest', task: { ...task, ...more } });
const forest = grow(foldOf(1));

it('grows the same trees with families as without, and a smaller forest as the start of a larger', () => {
  const families = [[1, 2, 3, 4, 5], [1, 2, 3, 4], [1, 2, 3, 4], [0, 1, 2, 3, 4, 5], [5]];
  expect(grow(foldOf(1), { families })).toEqual(forest);
  expect(grow(foldOf(1), { trees: 3 }).trees).toEqual(forest.trees.slice(0, 3));
});

it('credits each output to the feature that marks it', () => {
  expect(forest.importances.map(([[feature]]) => feature)).toEqual([0, 1, 1, 1, 1, 1]);
  for (const shares of forest.importances)
    expect(shares.reduce((sum, [, share]) => sum + share, 0)).toBeLessThan(1.001);
});

it("gives a node's entries for each candidate, greatest first, whether it reads rows or columns", () => {
  const { training } = foldOf(2);
  const valueAt = (row, feature) => {
    const { starts, indexes, values } = training.rows;
    const at = indexes.subarray(starts[row], starts[row + 1]).indexOf(feature);
    return at < 0 ? 0 : values[starts[row] + at];
  };
  const sampler = new CandidateSampler(training);
  sampler.beginTree();
  fc.assert(
    fc.property(
      fc.shuffledSubarray(
        where(() => true),
        { minLength: 3 },
      ),
      fc.nat(),
      (node, seed) => {
        const { count, features, starts, rows, values } = sampler.draw(
          Int32Array.from(node),
          new Random(seed),
        );
        expect(count).toBeGreaterThan(0);
        for (let at = 0; at < count; at++) {
          const expected = node
            .map((row) => [row, valueAt(row, features[at])])
            .filter(([, value]) => value > 0)
            .sort((a, b) => b[1] - a[1] || a[0] - b[0]);
          const found = [...rows.subarray(starts[at], starts[at + 1])];
          expect(found.map((row, place) => [row, values[starts[at] + place]])).toEqual(expected);
        }
      },
    ),
    seeded(100),
  );
});

it('is read back from its bytes, and refused when they are cut short', () => {
  const bytes = encodeForests([forest, forest]);
  expect(decodeForests(bytes)).toEqual([forest, forest]);
  expect(() => decodeForests(bytes.subarray(0, -1))).toThrow('cut short');
});

it('votes as a forest of format 1 did, even between two neighbouring 32-bit values', () => {
  for (const lower of [0.5, 0.5 + 2 ** -24]) {
    const values = [lower, lower + 2 ** -24];
    const tree = {
      features: [0, -1, -1],
      thresholds: [lower + 2 ** -25, 0, 0],
      links: [1, 1, 0],
      leaves: [[0, 0.75], []],
    };
    const rows = stack(
      values.map((value) => ({ indexes: Int32Array.of(0), values: Float32Array.of(value) })),
      1,
    );
    expect(predictForest(forestFromJson({ outputs: 1, importances: [], trees: [tree] }), rows)).toEqual([
      Float64Array.of(0, 0.75),
    ]);
  }
});
