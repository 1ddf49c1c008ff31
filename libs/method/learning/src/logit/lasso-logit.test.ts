import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fitTogether, stack, transpose } from '../index.js';

const FEATURES = 12;

function columnsOf(rows) {
  const sparse = rows.map((row) => ({
    indexes: Int32Array.from([...row.keys()].filter((feature) => row[feature] !== 0)),
    values: Float32Array.from(row.filter((value) => value !== 0)),
  }));
  return transpose(stack(sparse, rows[0].length));
}

function pathsOf(rows, classes, cValues, tolerance = 5e-6) {
  return fitTogether(columnsOf(rows), classes, function* (solver) {
    const path = [];
    for (const c of cValues) path.push(yield* solver.fit(c, tolerance));
    return path;
  });
}

function expectOptimal(rows, labels, cValues) {
  for (const [at, logit] of pathsOf(rows, [labels], cValues)[0].entries())
    expect(worstViolation(rows, labels, cValues[at], logit)).toBeLessThan(2e-4);
}

/** The objective is convex, so a point is its minimum exactly when these conditions hold. */
function worstViolation(rows, labels, c, { intercept, features, weights }) {
  const dense = rows[0].map((_value, feature) => weights[features.indexOf(feature)] ?? 0);
  const residuals = rows.map((row, at) => {
    const margin = row.reduce((sum, value, feature) => sum + value * dense[feature], intercept);
    return c * (1 / (1 + Math.exp(-margin)) - labels[at]);
  });
  const violations = dense.map((weight, feature) => {
    const gradient = rows.reduce((sum, row, at) => sum + row[feature] * residuals[at], 0);
    return weight === 0 ? Math.abs(gradient) - 1 : Math.abs(gradient + Math.sign(weight));
  });
  return Math.max(Math.abs(residuals.reduce((a, b) => a + b)), ...violations);
}

it('reaches the optimum all along a path of C', () => {
  const row = fc.array(fc.constantFrom(0, 0, 0, 0.125, 0.25, 0.5, 1), {
    minLength: FEATURES,
    maxLength: FEATURES,
  });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(row, fc.boolean()), { minLength: 4, maxLength: 60, size: 'max' }),
      (documents) => {
        const rows = documents.map(([values]) => values);
        const labels = Uint8Array.from(documents, ([, label], at) => (at < 2 ? at : Number(label)));
        expectOptimal(rows, labels, [0.1, 3, 100, 10_000]);
      },
    ),
    seeded(200),
  );
});

it('matches the closed form for one feature', () => {
  // Optimality gives 4C(1 − p) = 1 for the four positives and 6Cq = 1 for the six negatives.
  const rows = [...Array(4).fill([1]), ...Array(6).fill([0])];
  const [[{ intercept, weights }]] = pathsOf(rows, [Uint8Array.from(rows.flat())], [10]);
  expect(intercept).toBeCloseTo(Math.log(1 / 59), 3);
  expect(intercept + weights[0]).toBeCloseTo(Math.log(39), 3);
});

it('does not penalise the intercept', () => {
  const [[logit]] = pathsOf([[1], [0], [0], [0]], [Uint8Array.of(1, 0, 0, 0)], [0.001]);
  expect(logit).toMatchObject({ features: [], intercept: expect.closeTo(Math.log(1 / 3), 9) });
});

it('reaches the optimum when features are copies or near copies of each other', () => {
  const draws = fc.sample(
    fc.array(fc.constantFrom(0, 0, 0.25, 0.5), { minLength: 9, maxLength: 9 }),
    seeded(300),
  );
  const rows = draws.map(([noise, ...values], at) =>
    values.flatMap((value) => [value, value, value && value + (at % 7 === 0 ? noise / 1024 : 0)]),
  );
  const labels = Uint8Array.from(draws, ([noise, a, b]) => Number(a + b + noise > 0.6));
  expectOptimal(rows, labels, [1, 100, 10_000, 1_000_000]);
});

it('fits each of many classes exactly as it would alone', () => {
  const rows = fc.sample(
    fc.array(fc.constantFrom(0, 0, 0.25, 1), { minLength: 40, maxLength: 40 }),
    seeded(80),
  );
  const classes = rows[0].map((_value, feature) =>
    Uint8Array.from(rows, (row, at) => Number(at < 2 ? at : row[feature] > 0 !== (at % 9 === 0))),
  );
  const paths = (some) => pathsOf(rows, some, [1, 30, 1000], 0.2);
  expect(paths(classes)).toEqual(classes.flatMap((labels) => paths([labels])));
});
