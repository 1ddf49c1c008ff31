import { expect, it } from 'vitest';
import { TimeLeft } from './time-left.js';

const MINUTE = 60_000;

it('tells the time left from the pace across folds, and nothing before there is a pace', () => {
  const left = new TimeLeft();
  expect(left.describe('Validating, fold 1 of 5', 0, 1000, 0)).toBe('');
  expect(left.describe('Validating, fold 1 of 5', 1, 1000, MINUTE)).toBe('');
  expect(left.describe('Validating, fold 2 of 5', 200, 1000, 20 * MINUTE)).toBe('about 1 h 20 min left');
  expect(left.describe('Validating, fold 5 of 5', 900, 1000, 90 * MINUTE)).toBe('about 10 min left');
  expect(left.describe('Validating, fold 5 of 5', 998, 1000, 100 * MINUTE)).toBe('about 15 s left');
});

it("does not take one step's pace for the next's", () => {
  const left = new TimeLeft();
  left.describe('Labelling rules', 0, 100, 0);
  left.describe('Validating, fold 3 of 5', 100, 200, MINUTE);
  expect(left.describe('Validating, fold 3 of 5', 110, 200, 2 * MINUTE)).toBe('about 9 min left');
});

it('does not count what a resumed run finds stored', () => {
  const left = new TimeLeft();
  for (let done = 0; done <= 80; done++) left.describe('Labelling rules', done, 100, done);
  expect(left.describe('Labelling rules', 90, 100, 5 * MINUTE)).toBe('about 5 min left');
});
