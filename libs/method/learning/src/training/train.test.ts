import { gunzipSync, gzipSync } from 'node:zlib';
import { DEFAULT_TRAINING_SETTINGS } from '@regdata/domain';
import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  Classifier,
  classifierTables,
  countMatrix,
  decodeEstimators,
  decodeModel,
  decodeModelHead,
  distinctLabelSets,
  encodeModel,
  estimatorTables,
  explain,
  featureTables,
  heaviestBigrams,
  learnVocabulary,
  frequenciesAmong,
  jobOf,
  modelOf,
  prepareFold,
  foldBuffer,
  runJob,
  stratifiedFolds,
  trainingStages,
} from '../index.js';

// Level 2 is one bigram's presence, which a logit learns. Level 3 is one bigram or another but not both, which it cannot.
const FILLERS = ['rye flour', 'motor coach', 'copper kettle', 'spare tire', 'orange buoy'];
const has = (at) => ({ crab: at % 2 === 0, tide: at % 4 < 2 });
const TEXTS = Array.from(
  { length: 120 },
  (_none, at) =>
    `${has(at).crab ? 'crab pot' : 'dry bin'} ${FILLERS[at % 5]} ${has(at).tide ? 'low tide' : 'pale ale'}`,
);
const where = (test) => [...TEXTS.keys()].filter((at) => test(has(at), at));
const POSITIVES = new Map([
  ['11', where(({ crab }) => crab)],
  ['12', where(({ crab }) => crab)],
  ['13', [0, 1, 2, 3]],
  ['14', where((_has, at) => at > 3)],
  ['111', where(({ crab, tide }) => crab !== tide)],
]);
const TAXONOMY = {
  vintage: null,
  industries: [...POSITIVES.keys()].map((code) => ({ code, name: code, level: code.length, parent: null })),
};

async function train({ texts = TEXTS, maskedTexts = texts, positives = POSITIVES, onStage } = {}) {
  const settings = { ...DEFAULT_TRAINING_SETTINGS, blacklist: [] };
  const vocabulary = await learnVocabulary(texts, settings);
  const counts = {
    plain: await countMatrix(texts, vocabulary),
    masked: await countMatrix(maskedTexts, vocabulary),
  };
  const labels = distinctLabelSets(TAXONOMY.industries, positives, texts.length, settings);
  const plan = {
    origin: { settings, labelling: { trainers: texts.length }, names: [], trainingSetChecksum: '' },
    taxonomy: TAXONOMY,
    vocabulary,
    documentFrequencies: [...frequenciesAmong(counts.plain, [...texts.keys()])],
    labels,
    foldOf: stratifiedFolds(labels.labelSets, texts.length, settings.folds, settings.seed),
  };
  const stages = trainingStages(plan);
  let next = stages.next();
  while (!next.done) {
    onStage?.(next.value);
    const fold = prepareFold({ counts, foldOf: plan.foldOf, fold: next.value.fold });
    next = stages.next(next.value.fits.map((fit) => runJob(fold, jobOf(fit, labels, settings))));
  }
  return modelOf(plan, next.value);
}

const model = await train();

it('chooses a model at each level, and classifies with it', () => {
  expect(model.summary.levels.map(({ chosen }) => chosen.kind)).toEqual(['logit', 'forest']);
  const classifier = new Classifier(decodeModel(encodeModel(model)));
  const verdicts = (text) => [...classifier.classify(text)].map((probability) => probability > 0.5);
  expect(verdicts('crab pot rye flour low tide')).toEqual([true, true, false]);
  expect(verdicts('crab pot rye flour pale ale')).toEqual([true, true, true]);
  expect(verdicts('dry bin rye flour low tide')).toEqual([false, false, true]);
});

it('fits industries with the same labels once', () => {
  expect([model.logits.length, model.scorers[0]]).toEqual([1, model.scorers[1]]);
  expect(heaviestBigrams(model, 0, 1)[0].bigram).toBe('crab pot');
});

it('says why an industry is not trained', () => {
  expect(model.summary.untrained).toMatchObject([
    { code: '13', positives: 4, reason: 'fewer than 5 positive rules' },
    { code: '14', positives: 116, reason: 'fewer than 5 negative rules' },
  ]);
});

it('masks only the held-out documents, and only for the masked score', async () => {
  const masked = await train({ maskedTexts: TEXTS.map((text) => text.replace('crab pot', 'dry bin')) });
  expect(model.summary.industries[0].scores.maskedF1.mean).toBe(1);
  expect(masked.summary.industries[0].scores).toMatchObject({
    raw: { f1: { mean: 1 } },
    maskedF1: { mean: 0 },
  });
  expect(masked.logits).toEqual(model.logits);
});

it('grows a forest further only at a level where it could win, and counts the effort of all stages', async () => {
  // A few of many texts have one rare bigram. A logit finds it at once, and ten trees mostly do not.
  const word = (number) => `w${String(number).replace(/\d/g, (digit) => 'abcdefghij'[digit])}`;
  const noise = fc.sample(fc.array(fc.nat(40), { minLength: 30, maxLength: 30 }), seeded(TEXTS.length));
  const texts = noise.map(
    (numbers, at) => `${at % 8 === 0 ? 'crab pot ' : ''}${numbers.map(word).join(' ')}`,
  );
  const positives = new Map([
    ['11', where((_has, at) => at % 8 === 0)],
    ['111', where((_has, at) => at % 7 === 0)],
  ]);
  const stages = [];
  const { levels } = (await train({ texts, positives, onStage: (stage) => stages.push(stage) })).summary;
  const sizes = levels.map(({ candidates }) =>
    candidates.filter(({ kind }) => kind === 'forest').map(({ parameter }) => parameter),
  );
  expect(sizes).toEqual([[10], [10, 25, 50, 100]]);
  expect(stages.map(({ effortBefore }) => effortBefore)).toEqual([0, 3, 6, 9, 12, 15, 45, 75, 105, 135, 165]);
});

describe('with many trainers', () => {
  // Two bigrams decide the class, so a logit needs no large C.
  const word = (number) => `w${String(number).replace(/\d/g, (digit) => 'abcdefghij'[digit])}`;
  async function trained(count) {
    const noise = fc.sample(
      fc.array(fc.nat(12), { minLength: 12, maxLength: 12, size: 'max' }),
      seeded(count),
    );
    const texts = noise.map(
      (numbers, at) => `${at % 50 < 2 ? `crab ${word(at % 50)} ` : ''}${numbers.map(word).join(' ')}`,
    );
    const positives = new Map([['11', [...texts.keys()].filter((at) => at % 50 < 2)]]);
    const stages = [];
    const { levels } = (await train({ texts, positives, onStage: (stage) => stages.push(stage) })).summary;
    const cValues = levels[0].candidates.filter(({ kind }) => kind === 'logit').map((each) => each.parameter);
    return { stages, cValues, chosen: levels[0].chosen };
  }

  it('ends the path of C after the first fold, and chooses as the whole path does', async () => {
    const [few, many] = [await trained(4999), await trained(5000)];
    expect(few.cValues).toEqual(DEFAULT_TRAINING_SETTINGS.cValues);
    expect(many.cValues.length).toBeLessThan(few.cValues.length);
    const lastCs = many.stages.slice(0, 5).map(({ fits }) => fits.at(-1).c);
    expect(lastCs).toEqual([undefined, ...new Array(4).fill(many.cValues.at(-1))]);
    expect(many.chosen).toEqual(few.chosen);
  });
});

it('weighs each fold in the same room as it would in a new one', async () => {
  const plain = await countMatrix(TEXTS, model.vocabulary);
  const order = { counts: { plain, masked: plain }, foldOf: TEXTS.map((_text, at) => at % 7) };
  const buffer = foldBuffer(order.counts);
  for (const fold of [0, 6, null, 1])
    expect(prepareFold({ ...order, fold, buffer })).toEqual(prepareFold({ ...order, fold }));
});

describe('an explanation', () => {
  const LIMITS = { bigrams: 100, passages: 5 };

  it("adds up to a logit's probability, and quotes the text", () => {
    const { probability, baseline, raised, lowered } = explain(
      model,
      'Each Crab\nPot, a crab or pot, and a dry bin.',
      0,
      LIMITS,
    );
    const logOdds = (p) => Math.log(p / (1 - p));
    expect([...raised, ...lowered].reduce((sum, { effect }) => sum + effect, logOdds(baseline))).toBeCloseTo(
      logOdds(probability),
      5,
    );
    expect(raised).toMatchObject([
      {
        bigram: 'crab pot',
        occurrences: 2,
        passages: [{ before: 'Each ', match: 'Crab Pot' }, { match: 'crab or pot' }],
      },
    ]);
    expect(lowered.map(({ bigram }) => bigram)).toEqual(['dry bin']);
  });

  it("gives what a forest's probability loses without each bigram", () => {
    const { estimator, probability, raised } = explain(model, 'crab pot rye flour pale ale', 2, LIMITS);
    expect([estimator, probability > 0.5, raised.length > 0]).toEqual(['forest', true, true]);
    for (const { effect, passages } of raised)
      expect([effect <= probability, passages.length]).toEqual([true, 1]);
  });
});

describe('a model file', () => {
  const file = encodeModel(model);
  const edited = (from, to) =>
    gzipSync(Buffer.from(gunzipSync(file).toString('latin1').replace(from, to), 'latin1'));

  it('holds the model, packed or not', () => {
    expect(decodeModel(file)).toEqual(model);
    expect(decodeModel(gunzipSync(file))).toEqual(model);
  });

  it('is of format 2 only when it has forests', () => {
    const versionOf = (written) => /"version":(\d)/.exec(gunzipSync(encodeModel(written)))[1];
    expect([model, { ...model, forests: [] }].map(versionOf)).toEqual(['2', '1']);
  });

  const { logits, vocabulary, ...others } = model;
  it.each([
    ['as it is trained', model, true],
    ['with letters beyond ASCII', { ...model, vocabulary: vocabulary.with(0, 'crème brûlée') }, true],
    ['with an escape', { ...model, vocabulary: vocabulary.with(0, 'escaped\ttab') }, false],
    ['with its logits first', { logits, ...others, vocabulary }, false],
    ['with its vocabulary last', { ...others, logits, vocabulary }, false],
    [
      'with its keys in its summary too',
      { ...model, summary: { ...model.summary, ...model, forests: [] } },
      false,
    ],
  ])('gives the same tables in two halves, %s', (_layout, written, isCut) => {
    const { head, rest } = decodeModelHead(encodeModel(written));
    const estimators = estimatorTables(decodeEstimators(rest), head.vocabulary.length);
    expect({ ...featureTables(head), ...estimators }).toEqual(classifierTables(written));
    expect([head.summary, 'bytes' in head.vocabulary]).toEqual([written.summary, isCut]);
  });

  it.each([
    ['cut short', file.subarray(0, -20), 'damaged or cut short'],
    ['with a flipped bit', file.map((byte, at) => (at === 500 ? byte ^ 1 : byte)), 'damaged'],
    ['edited', edited('crab pot', 'crab pit'), 'does not match its checksum'],
    ['from a later release', edited('"version":2', '"version":3'), 'model format is 3'],
    ['empty', Buffer.alloc(0), 'not a model file'],
    ['other JSON', Buffer.from('{}\n'), 'not a model file'],
  ])('is refused when %s', (_fault, bytes, cause) => expect(() => decodeModel(bytes)).toThrow(cause));
});
