import { expect, it } from 'vitest';
import { evaluateModel } from './evaluate-model.js';

const industry = (code, parent = null) => ({ code, name: `Trade ${code}`, level: code.length, parent });
const SUMMARY = {
  industries: [
    ...['11', '21', '92'].map((code) => industry(code)),
    ...['111', '112', '113', '114', '211', '921'].map((code) => industry(code, code.slice(0, 2))),
  ],
  untrained: [industry('212', '21')],
};
const text = (name, labels, scores) => ({
  name,
  labels,
  probabilities: SUMMARY.industries.map(({ code }) => scores[code] ?? 0),
});
const evaluate = (texts, options = {}) => evaluateModel(SUMMARY, texts, { misses: 10, ...options });

it('counts each figure, and lists the worst miss first', () => {
  const { levels, misses, unlabelled } = evaluate([
    text('right', ['111', '112'], { 111: 0.95, 211: 0.6 }),
    text('timid', ['trade 211'], { 211: 0.5 }),
    text('third', ['113'], { 111: 0.7, 112: 0.4, 113: 0.3 }),
    text('fourth', ['114'], { 111: 0.4, 112: 0.35, 113: 0.3, 114: 0.2 }),
    text('untrained', ['212'], {}),
    text('alarm', [], { 112: 0.8 }),
    text('government', [], { 921: 0.9 }),
  ]);
  expect([unlabelled, levels.map(({ level }) => level)]).toEqual([2, [2, 3]]);
  expect(levels[1]).toMatchObject({
    top1: { count: 2, of: 5 },
    top3: { count: 3, of: 5 },
    precision: { count: 1, of: 4 },
    recall: { count: 1, of: 5 },
    alarms: { count: 1, of: 2 },
  });
  expect(levels[1].calibration[9]).toEqual({ predictions: 1, probabilitySum: 0.95, positives: 1 });
  expect(misses.map(({ name }) => name)).toEqual(['alarm', 'third', 'fourth', 'untrained', 'timid']);
});

it('gives no credit for a tie among zeros', () => {
  expect(evaluate([text('blank', ['111'], {})]).levels[1].top3).toEqual({ count: 0, of: 1 });
});

it('judges public administration when a label names it', () => {
  const { ignoredSector, levels } = evaluate([text('court', ['921'], { 921: 0.9 })]);
  expect([ignoredSector, levels[1].top1.count]).toEqual([null, 1]);
});

it('names a label of another vintage, and judges it by the group that it lies in', () => {
  const { unknownLabels, levels } = evaluate([
    text('a', ['111'], {}),
    text('b', ['119'], { 11: 0.9, 111: 0.9 }),
  ]);
  expect([unknownLabels, ...levels.map(({ top1 }) => top1.count)]).toEqual([['119'], 1, 0]);
});

it.each([
  [['fish'], {}, 'none of its labels, such as "fish", is a code or name'],
  [['11'], { level: 3 }, 'its finest label is of level 2'],
  [['11'], { level: 7 }, 'no class of level 7'],
])('refuses the labels %j with %j', (labels, options, cause) => {
  expect(() => evaluate([text('a', labels, {})], options)).toThrow(cause);
});
