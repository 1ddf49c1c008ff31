import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random, stack } from '../index.js';
import { GradientScan, LANES } from './gradient-scan.js';
import { WorkingSet } from './working-set.js';

/** Returns random columns, both as dense arrays and as a sparse matrix. Their density cycles from empty to full. */
function columnsOf(random, documents, features) {
  const dense = Array.from({ length: features }, (_none, feature) =>
    Array.from({ length: documents }, () =>
      random.below(6) < feature % 7 ? (1 + random.below(16)) / 16 : 0,
    ),
  );
  const vectors = dense.map((column) => ({
    indexes: Int32Array.from([...column.keys()].filter((row) => column[row] !== 0)),
    values: Float32Array.from(column.filter(Boolean)),
  }));
  return { dense, matrix: stack(vectors, documents) };
}

const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
const sizes = (documents, features) =>
  fc.tuple(fc.nat(), fc.integer({ min: 1, max: documents }), fc.integer({ min: 1, max: features }));

// The numbers are sixteenths and squares of them, so that every sum is exact.
it('scans each lane as a plain product would', () => {
  fc.assert(
    fc.property(sizes(150, 600), fc.integer({ min: 1, max: LANES }), ([seed, documents, features], lanes) => {
      const random = new Random(seed);
      const { dense, matrix } = columnsOf(random, documents, features);
      const slopes = Array.from({ length: lanes }, () =>
        Float64Array.from(dense[0], () => random.below(33) / 16 - 1),
      );
      expect(new GradientScan(matrix).of(slopes).map((lane) => lane.join())).toEqual(
        slopes.map((lane) => dense.map((column) => dot(column, lane)).join()),
      );
    }),
    { ...seeded(20), examples: [[[1, 9000, 8], 2]] },
  );
});

it('expands the loss as plain sums would, with flat documents only on the diagonal', () => {
  fc.assert(
    fc.property(sizes(40, 20), ([seed, documents, features]) => {
      const random = new Random(seed);
      const { dense: all, matrix } = columnsOf(random, documents, features);
      const slopes = Float64Array.from(all[0], () => random.below(33) / 16 - 1);
      const curvatures = slopes.map((_slope, row) => (row % 3 === 1 ? 1 / 256 : 1));
      const kept = curvatures.map((curvature) => Number(curvature === 1));
      const chosen = Int32Array.from(all.keys()).filter((feature) => feature % 3 !== 1);
      const dense = [...chosen].map((feature) => all[feature]);
      const steps = Float64Array.from(chosen, () => random.below(5) - 2);
      const shifts = slopes.map((_slope, row) =>
        dot(
          steps,
          dense.map((column) => column[row]),
        ),
      );

      const set = new WorkingSet(matrix);
      set.load(Int32Array.from(all.keys()));
      set.keepOnly(chosen);
      const expansion = set.expand(slopes, curvatures, 0.3);
      steps.forEach((step, at) => set.addScaled(at, step));
      for (const [at, column] of dense.entries()) {
        const squares = column.map((value) => value ** 2);
        expect([expansion.gradients[at], expansion.couplings[at]]).toEqual([
          dot(column, slopes),
          dot(column, kept),
        ]);
        expect(expansion.curvatures[at]).toBeCloseTo(dot(squares, curvatures), 8);
        expect(expansion.ridges[at]).toBeCloseTo(dot(squares, curvatures) - dot(squares, kept), 8);
        expect(set.dot(at)).toBe(
          dot(
            column,
            shifts.map((shift, row) => shift * kept[row]),
          ),
        );
      }
      expect(set.shiftsBy(steps, 0.5)).toEqual(shifts.map((shift) => shift + 0.5));
    }),
    seeded(100),
  );
});
