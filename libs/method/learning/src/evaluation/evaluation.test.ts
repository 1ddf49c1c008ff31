import { byMetric } from '@regdata/domain';
import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stratifiedFolds } from './folds.js';
import { calibrationOf, measure, normalise } from './metrics.js';
import { chooseConfiguration, summariseFolds } from './selection.js';

const LABELS = Uint8Array.of(1, 1, 1, 0, 0);
const PROBABILITIES = Float64Array.of(1, 0.5, 0.2, 0.7, 0.2);

it('measures a case worked by hand, in which one half is negative and a tie counts half', () => {
  expect(measure(LABELS, PROBABILITIES)).toEqual({
    f1: 0.4,
    precision: 0.5,
    recall: 1 / 3,
    accuracy: 0.4,
    roc_auc: 3.5 / 6,
    roc_auc_binary: (1 / 3 + 0.5) / 2,
  });
  expect(calibrationOf(LABELS, PROBABILITIES)[2]).toEqual({
    predictions: 2,
    probabilitySum: 0.4,
    positives: 1,
  });
});

it('normalises the baselines to 0 and perfection to 1', () => {
  const baselines = {
    f1: (2 * 0.1 * 0.5) / 0.6,
    precision: 0.1,
    recall: 0.5,
    accuracy: 0.9,
    roc_auc: 0.5,
    roc_auc_binary: 0.5,
  };
  expect(normalise(baselines, 0.1)).toEqual(byMetric(() => expect.closeTo(0, 12)));
  expect(
    normalise(
      byMetric(() => 1),
      0.1,
    ),
  ).toEqual(byMetric(() => 1));
});

it.each([
  [[0.6, 0.6], true],
  [[0.5, 0.5], false],
  [[0.45, 1], false],
])('filters on normalised F1 less one deviation: %j', (scores, passes) => {
  const folds = scores.map((f1) => ({ metrics: byMetric(() => f1), prevalence: 0, maskedF1: 0 }));
  expect(summariseFolds(folds).passesFilter).toBe(passes);
});

describe('the choice of model', () => {
  const choose = (...rows) =>
    chooseConfiguration(
      rows.map(([kind, parameter, mean, deviation]) => ({ kind, parameter, f1: { mean, deviation } })),
    );

  it("is the smallest C within the top's deviation of the top", () => {
    expect(
      choose(
        ['logit', 1, 0.6, 0.5],
        ['logit', 10, 0.76, 0],
        ['logit', 100, 0.8, 0.05],
        ['forest', 10, 0.79, 0],
      ),
    ).toEqual({ kind: 'logit', parameter: 10 });
  });

  it('is a forest only when a forest has the top score', () => {
    expect(choose(['logit', 1, 0.79, 0], ['forest', 10, 0.78, 0], ['forest', 50, 0.8, 0.05])).toEqual({
      kind: 'forest',
      parameter: 10,
    });
    expect(choose(['logit', 1, 1, 0], ['forest', 10, 1, 0]).kind).toBe('logit');
  });
});

describe('folds', () => {
  const DOCUMENTS = 200;
  const numbers = [...Array(DOCUMENTS).keys()];
  const rare = fc.subarray(numbers, { minLength: 5, maxLength: 9 });
  const labelSets = fc.array(
    fc.oneof(
      rare,
      rare.map((set) => numbers.filter((number) => !set.includes(number))),
    ),
    { minLength: 1, maxLength: 60, size: 'max' },
  );

  it('are of near equal size, and each has positives and negatives of every label', () => {
    fc.assert(
      fc.property(labelSets, fc.nat(), (sets, seed) => {
        const foldOf = stratifiedFolds(sets, DOCUMENTS, 5, seed);
        for (let fold = 0; fold < 5; fold++) {
          const size = foldOf.filter((each) => each === fold).length;
          expect(Math.abs(size - DOCUMENTS / 5)).toBeLessThanOrEqual(6);
          const positives = sets.map((set) => set.filter((document) => foldOf[document] === fold).length);
          expect(positives.filter((count) => count === 0 || count === size)).toEqual([]);
        }
      }),
      seeded(40),
    );
  });

  it('depend on the seed and nothing else', () => {
    const folds = (seed) => stratifiedFolds([numbers.slice(0, 50)], DOCUMENTS, 5, seed);
    expect(folds(1)).toEqual(folds(1));
    expect(folds(1)).not.toEqual(folds(2));
  });
});
