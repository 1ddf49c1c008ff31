import { expect, it } from 'vitest';
import { noticeOf } from './model-notice.js';

const summary = ({ trainers = 20_000, topName = 900, passesFilter = true, masked = 0.7, ...others }) => ({
  labelling: { trainers },
  names: [{ name: 'manufacturing', trainers: topName }],
  industries: [{ scores: { passesFilter, maskedF1: { mean: masked } } }],
  ...others,
});

it.each([{}, { trainers: 120, topName: 100, hasGivenLabels: true }])('has nothing to say of %j', (model) => {
  expect(noticeOf(summary(model))).toBeNull();
});

it.each([
  [{ trainers: 330, topName: 9 }, 'only 330 trainers'],
  [{ trainers: 40, hasGivenLabels: true }, 'only 40 trainers'],
  [{ topName: 12_000 }, 'One name, "manufacturing", labels 60%'],
  [{ passesFilter: false }, 'None of its classifiers passes'],
  [{ masked: 0.2 }, 'only in texts that name them'],
])('warns against citing %j', (model, reason) => {
  expect(noticeOf(summary(model))).toMatch(
    new RegExp(`^Do not cite this model's results\\. [^.]*${reason}[^.]*\\.$`),
  );
});
