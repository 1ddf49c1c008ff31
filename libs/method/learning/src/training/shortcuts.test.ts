import { DEFAULT_TRAINING_SETTINGS } from '@regdata/domain';
import { expect, it } from 'vitest';
import { scoreFold } from '../evaluation/selection.js';
import { crossValidate } from './cross-validate.js';
import { lastUsefulC } from './shortcuts.js';

const path = (...means) =>
  means.map((mean, at) => ({ kind: 'logit', parameter: 10 ** at, f1: { mean, deviation: 0 } }));

it.each([
  ['at a peak', [path(0.2, 0.6, 0.5, 0.4)], 10],
  ['where a plateau begins', [path(0.2, 0.6, 0.601, 0.6015)], 10],
  ['beyond a dip, when F1 rises again', [path(0.6, 0.5, 0.7, 0.7)], 100],
  ['where the last level stops gaining', [path(0.6, 0.5, 0.4, 0.3), path(0.1, 0.2, 0.3, 0.4)], 1000],
  ['nowhere when a level has no scores', [path(0.6, 0.5), path(NaN, NaN)], Infinity],
])('ends the path of C %s', (_where, levels, c) => expect(lastUsefulC(levels)).toBe(c));

it.each([
  [4999, [2, 2, 2, 2, 2]],
  [5000, [2, 2, 1, 1, 1]],
])('with %i trainers, scores this many forests on each fold when one is hopeless: %j', (trainers, counts) => {
  const industries = [2, 3].map((level) => ({ code: `${level}`, level, parent: null, labelSet: 0 }));
  const labels = { trainers, labelSets: [[0]], industries, untrained: [] };
  const score = (...guesses) => scoreFold(Uint8Array.of(1, 0), guesses, guesses);
  const resultOf = ({ level, treeCounts }) => [
    (treeCounts ?? DEFAULT_TRAINING_SETTINGS.cValues).map(() => (level === 3 ? score(0, 1) : score(1, 0))),
  ];
  const stages = crossValidate(labels, DEFAULT_TRAINING_SETTINGS);
  const forests = [];
  for (let next = stages.next(); !next.done; next = stages.next(next.value.fits.map(resultOf)))
    forests.push(next.value.fits.filter(({ job }) => job === 'scoreForests').map(({ level }) => level));
  expect(forests.slice(0, 5).map((levels) => levels.length)).toEqual(counts);
  expect(forests.slice(5)).toEqual([[2], [2], [2], [2], [2]]);
});
