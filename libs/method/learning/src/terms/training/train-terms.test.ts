import { beforeAll, expect, it } from 'vitest';
import { classifierOf, decodeAnyModel } from '../../model/any-model.js';
import { Random } from '../../random.js';
import { encodeTermModel } from '../term-model-file.js';
import { heldOutScores } from './held-out-scores.js';
import { trainTermModel } from './train-terms.js';

const CODES = '31 311 3115 31151 311511 311513 312 3121 31212 312120 313 3131 31311 313111'.split(' ');
const WORDS = {
  311511: 'milk cream pasteurizer',
  311513: 'cheese curd rennet',
  312120: 'beer wort brewery',
  housekeeping: 'requester record disclosure',
  general: 'taxpayer income deduction',
};

/** Each title has texts of every kind. Title 7's also have a word of their own. */
function sources(relabel = (text) => text) {
  const random = new Random(1);
  const texts = Array.from({ length: 360 }, (_none, at) => {
    const [code, words] = Object.entries(WORDS)[at % 5];
    const title = 1 + (at % 12);
    const own = [...words.split(' '), 'notice', 'report', ...(title === 7 ? ['zymurgy'] : [])];
    const text = Array.from({ length: 12 }, () => `The ${own[random.below(own.length)]} shall be kept.`).join(
      '\n',
    );
    const label = /^\d/.test(code) ? { main: [code], also: [] } : code;
    return relabel({ kind: 'part', name: `${title} CFR ${at}`, title, text, label });
  });
  const industries = CODES.map((code) => ({
    code,
    name: `Trade ${code}`,
    level: code.length,
    parent: code.length > 2 ? code.slice(0, -1) : null,
  }));
  const wordLists = Object.entries(WORDS).map(([code, words]) => ({
    code,
    strong: words.split(' ', 1),
    weak: [],
  }));
  return { name: 'builtin', taxonomy: { vintage: '2007', industries }, texts, wordLists, descriptions: [] };
}

const train = (given) => trainTermModel(given, () => undefined);
let training;
beforeAll(() => void (training = train(sources())));

it('learns words that no list has, and scores the same from its file', () => {
  const text = 'The curd and the rennet shall be kept.';
  const scores = classifierOf(decodeAnyModel(encodeTermModel(training.model))).classify(text);
  expect(scores).toEqual(classifierOf(training.model).classify(text));
  expect(CODES.filter((_code, at) => scores[at] > 0.5)).toEqual(['31', '311', '3115', '31151', '311513']);
});

it('passes the industries that held-out texts vouch for, and fails one that has none', () => {
  const failing = training.model.summary.industries.filter(({ scores }) => !scores.passesFilter);
  expect(failing.map(({ code, scores }) => [code, scores.folds])).toEqual(
    ['313', '3131', '31311', '313111'].map((code) => [code, 0]),
  );
});

it("scores a title with no help from that title's labels or words", () => {
  const changed = train(
    sources((text) =>
      text.title === 7
        ? { ...text, text: `${text.text} Milk.`, label: { main: ['313111'], also: [] } }
        : text,
    ),
  );
  const text = 'The zymurgy of milk and beer shall be kept.';
  const [before, after] = [training, changed].map(
    ({ classifierWithout }) =>
      (title) =>
        classifierWithout(title).classify(text),
  );
  expect(after(7)).toEqual(before(7));
  expect(after(8)).not.toEqual(before(8));
});

it('gives the same bytes again', () => {
  expect(Buffer.from(encodeTermModel(train(sources()).model)).equals(encodeTermModel(training.model))).toBe(
    true,
  );
});

it.each([
  [4, 4, false],
  [5, 5, true],
  [10, 4, false],
  [100, 40, true],
])('with %i positives of which %i are found, passes the filter: %s', (positives, found, passes) => {
  const labels = Uint8Array.from({ length: 5000 }, (_none, at) => Number(at < positives));
  const probabilities = Float64Array.from(labels, (_label, at) => (at < found ? 0.9 : 0.1));
  expect(heldOutScores(labels, probabilities).passesFilter).toBe(passes);
});
