import { DEFAULT_TRAINING_SETTINGS, METRICS } from '@regdata/domain';
import {
  countMatrix,
  idfAmong,
  labelsOf,
  learnVocabulary,
  measure,
  predictForest,
  predictLogit,
  prepareFold,
  runJob,
  stratifiedFolds,
  weighDocuments,
} from '@regdata/learning';
import { describeWithSharedData, scratchFolders } from '@regdata/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { rulesBySector, sectionsByChapter } from './corpora.js';
import { askScikitLearn } from './python.js';

const scratch = scratchFolders();
const TREES = 100;
/** Among few documents, one vote near 0.5 moves a forest's mean F1 by more than the bound, so several are averaged. */
const seedsFor = (documents) => (documents < 1000 ? [0, 1, 2, 3, 4] : [0]);

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const largest = (values) => values.reduce((most, value) => Math.max(most, value), -Infinity);
const largestGap = (ours, theirs) =>
  ours.length === theirs.length ? largest(theirs.map((value, at) => Math.abs(value - ours[at]))) : Infinity;

/** Does the same work on both sides, with one stratified fifth held out. */
async function compare({ texts, labelSets }, cValues) {
  const vocabulary = await learnVocabulary(texts, DEFAULT_TRAINING_SETTINGS);
  const counts = await countMatrix(texts, vocabulary);
  const foldOf = stratifiedFolds(labelSets, texts.length, 5, 0);
  const fold = prepareFold({ counts: { plain: counts, masked: counts }, foldOf, fold: 0 });
  const { training, heldOut } = fold;
  const weighted = weighDocuments(counts, [...texts.keys()], idfAmong(counts, training.numbers)).rows;
  const logits = cValues.flatMap((c, at) =>
    runJob(fold, { job: 'fitLogits', task: { labelSets, cValues: cValues.slice(0, at + 1) } }).map(
      (logit, labelSet) => ({
        labelSet,
        c,
        logit,
        probabilities: predictLogit(logit, heldOut.columns),
      }),
    ),
  );
  const seeds = seedsFor(texts.length);
  const votes = seeds.flatMap((seed) => {
    const task = { labelSets, multiplicities: labelSets.map(() => 1), trees: TREES, seed };
    return predictForest(runJob(fold, { job: 'fitForest', task }), heldOut.rows).map(
      (probabilities, labelSet) => ({ labelSet, probabilities }),
    );
  });
  const predictions = [...logits, ...votes];
  const metricsOf = ({ labelSet, probabilities }) =>
    measure(labelsOf(heldOut, labelSets[labelSet]), probabilities);
  const theirs = await askScikitLearn(
    {
      texts,
      labelSets,
      training: training.numbers,
      heldOut: heldOut.numbers,
      trees: TREES,
      seeds,
      logits: logits.map(({ labelSet, c }) => ({ labelSet, c })),
      predictions: predictions.map(({ labelSet, probabilities }) => ({
        labelSet,
        probabilities: [...probabilities],
      })),
    },
    scratch(),
  );
  const objective = (logit, { labelSet, c }) => {
    const labels = labelsOf(training, labelSets[labelSet]);
    const loss = predictLogit(logit, training.columns).reduce(
      (sum, p, at) => sum - Math.log(labels[at] ? p : 1 - p),
      0,
    );
    return logit.weights.reduce((sum, weight) => sum + Math.abs(weight), c * loss);
  };
  const figures = {
    documents: texts.length,
    classes: labelSets.length,
    bigrams: vocabulary.length,
    tfIdfGap: largestGap(weighted.values, theirs.weighted.values),
    objectiveExcess: largest(
      logits.map((fit, at) => objective(fit.logit, fit) / objective(theirs.logits[at], fit) - 1),
    ),
    objectiveLead: largest(
      logits.map((fit, at) => 1 - objective(fit.logit, fit) / objective(theirs.logits[at], fit)),
    ),
    probabilityGap: largest(
      logits.map((fit, at) => largestGap(fit.probabilities, theirs.logits[at].probabilities)),
    ),
    metricGap: largest(
      predictions
        .map(metricsOf)
        .flatMap((ours, at) => METRICS.map((metric) => Math.abs(ours[metric] - theirs.metrics[at][metric]))),
    ),
    forestF1: mean(votes.map((each) => metricsOf(each).f1)),
    theirForestF1: theirs.forestF1,
  };
  console.log(figures);
  return { vocabulary, counts, theirs, ...figures };
}

describeWithSharedData('beside scikit-learn', () => {
  describe.each([
    ['CFR sections labelled by chapter', sectionsByChapter, [3, 30, 100], 10_000, 50],
    ['Federal Register rules labelled by sector', rulesBySector, [3, 30], 300, 10],
  ])('on %s', (_name, corpus, cValues, documents, classes) => {
    let result;
    beforeAll(async () => void (result = await compare(await corpus(), cValues)));

    it(`has at least ${documents} documents and ${classes} classes`, () => {
      expect(result.documents).toBeGreaterThanOrEqual(documents);
      expect(result.classes).toBeGreaterThanOrEqual(classes);
    });

    it('has the same vocabulary and counts', () => {
      const { vocabulary, counts, theirs } = result;
      expect(vocabulary.join('\n')).toBe(theirs.vocabulary.join('\n'));
      for (const array of ['starts', 'indexes', 'values'])
        expect(largestGap(counts[array], theirs.counts[array]), array).toBe(0);
    });

    it('has TF-IDF within 1e-6', () => expect(result.tfIdfGap).toBeLessThan(1e-6));

    it('reaches an objective no worse than a tightly converged fit', () => {
      expect(result.objectiveExcess).toBeLessThan(1e-4);
      expect(result.objectiveLead, 'the reference has converged too').toBeLessThan(1e-4);
    });

    it('has held-out probabilities within 0.01', () => expect(result.probabilityGap).toBeLessThan(0.01));

    it('has all six metrics within 1e-9 on equal predictions', () =>
      expect(result.metricGap).toBeLessThan(1e-9));

    it('has forest F1 within 0.03', () => {
      expect(result.theirForestF1, 'a forest that learned nothing would not pass').toBeGreaterThan(0.1);
      expect(Math.abs(result.forestF1 - result.theirForestF1)).toBeLessThan(0.03);
    });
  });
});
