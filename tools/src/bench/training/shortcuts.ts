import assert from 'node:assert/strict';
import { createReadStream, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_TRAINING_SETTINGS, type EstimatorKind, type LevelSummary, sha256 } from '@regdata/domain';
import { readRules } from '@regdata/federal-register';
import {
  type Model,
  TIGHT_TOLERANCE,
  type TrainingPlan,
  countMatrix,
  distinctLabelSets,
  frequenciesAmong,
  jobOf,
  learnVocabulary,
  modelOf,
  prepareFold,
  runJob,
  stratifiedFolds,
  trainingStages,
} from '@regdata/learning';
import {
  EVERYDAY_NAMES,
  NameMatcher,
  parseNaicsList,
  positivesByIndustry,
  selectTrainers,
} from '@regdata/taxonomy';
import { type Result, verdict } from '../benchmark.js';
import { realRules } from '../corpus.js';
import type { Timing } from '../timing.js';
import { meanF1 } from './mean-f1.js';
import { noisyWindows, readWindows } from './noisy-windows.js';
import { GUIDE_RULES, NAICS_2007, standInRules } from './stand-in-rules.js';

// Compares normal training, which takes shortcuts, with a search of the whole grid in which every logit is solved to
// the tight tolerance and every forest is fully grown.

const LEVEL = 3;
/** The fewest positives that a class needs. With fewer, the test documents would have too few of them. */
const MIN_POSITIVES = 15;

interface Corpus {
  readonly texts: readonly string[];
  readonly labelSets: readonly (readonly number[])[];
}

async function labelled(texts: AsyncIterable<string>): Promise<Corpus> {
  const naics = parseNaicsList(readFileSync(NAICS_2007, 'utf8'));
  const matcher = new NameMatcher(naics, { blacklist: EVERYDAY_NAMES, labelByCodes: false });
  const rules = [];
  for await (const text of texts) {
    const names = matcher.namesIn(text);
    if (names.length > 0)
      rules.push({
        text,
        names,
        textId: sha256(text),
        documentNumber: null,
        agencies: [],
        format: 'xml' as const,
      });
  }
  const { trainers } = selectTrainers(rules);
  const industries = naics.industries.filter(({ level }) => level === LEVEL);
  const positives = positivesByIndustry(trainers, naics);
  const { labelSets } = distinctLabelSets(industries, positives, trainers.length, {
    minPositives: MIN_POSITIVES,
  });
  return { texts: trainers.map(({ text }) => text), labelSets };
}

async function* standInTexts(): AsyncGenerator<string> {
  const folder = await standInRules(Math.round(GUIDE_RULES / 10));
  for (const name of readdirSync(folder).sort())
    for await (const { text } of readRules(createReadStream(join(folder, name)))) yield text;
}

function subset({ texts, labelSets }: Corpus, isKept: (at: number) => boolean): Corpus {
  const places = new Map([...texts.keys()].filter(isKept).map((at, place) => [at, place]));
  return {
    texts: texts.filter((_text, at) => isKept(at)),
    labelSets: labelSets.map((positives) => positives.flatMap((at) => places.get(at) ?? [])),
  };
}

/** Trains a model on this thread. `tolerance`, if given, replaces the usual tolerances. */
async function train(
  corpus: Corpus,
  estimators: readonly EstimatorKind[],
  tolerance?: number,
): Promise<Model> {
  const { texts, labelSets } = corpus;
  const settings = { ...DEFAULT_TRAINING_SETTINGS, blacklist: [], estimators };
  const vocabulary = await learnVocabulary(texts, settings);
  const plain = await countMatrix(texts, vocabulary);
  const industries = labelSets.map((positives, labelSet) => {
    const code = String(labelSet);
    return { code, name: code, level: 1, parent: null, positives: positives.length, labelSet };
  });
  const trainers = texts.length;
  const labelling = {
    read: trainers,
    duplicates: 0,
    excludedAgencies: 0,
    unmatched: 0,
    tooManyNames: 0,
    trainers,
  };
  const plan: TrainingPlan = {
    origin: { settings, labelling, names: [], trainingSetChecksum: '' },
    taxonomy: { vintage: null, industries },
    vocabulary,
    documentFrequencies: [...frequenciesAmong(plain, [...texts.keys()])],
    labels: { trainers, labelSets, industries, untrained: [] },
    foldOf: stratifiedFolds(labelSets, trainers, settings.folds, settings.seed),
  };
  const stages = trainingStages(plan);
  let next = stages.next();
  while (!next.done) {
    const fold = prepareFold({
      counts: { plain, masked: plain },
      foldOf: plan.foldOf,
      fold: next.value.fold,
    });
    const calls = next.value.fits.map((fit) => jobOf(fit, plan.labels, settings));
    next = stages.next(
      calls.map(({ job, task }) => runJob(fold, { job, task: { ...task, ...(tolerance && { tolerance }) } })),
    );
  }
  return modelOf(plan, next.value);
}

function levelOf(model: Model): LevelSummary {
  return model.summary.levels[0]!;
}

function topF1(model: Model): number {
  return Math.max(...levelOf(model).candidates.map(({ f1 }) => f1.mean));
}

async function timed<Value>(work: () => Promise<Value>): Promise<[Value, Timing]> {
  const started = performance.now();
  return [await work(), { seconds: (performance.now() - started) / 1000, megabytes: 0 }];
}

async function compare(name: string, corpus: Corpus): Promise<Result> {
  const foldOf = stratifiedFolds(corpus.labelSets, corpus.texts.length, 5, 1);
  const [trainers, test] = [
    subset(corpus, (at) => foldOf[at] !== 0),
    subset(corpus, (at) => foldOf[at] === 0),
  ];
  const [usual, ours] = await timed(() => train(trainers, DEFAULT_TRAINING_SETTINGS.estimators));
  const [[logit, forest], other] = await timed(
    async () =>
      [await train(trainers, ['logit'], TIGHT_TOLERANCE), await train(trainers, ['forest'])] as const,
  );
  const full = topF1(forest) > topF1(logit) ? forest : logit;
  const heldOutF1 = (model: Model): number => meanF1(model, test.texts, test.labelSets);
  const describe = (model: Model): string => {
    const { kind, parameter } = levelOf(model).chosen;
    return `${kind} ${parameter}, F1 ${heldOutF1(model).toFixed(3)} (top ${topF1(model).toFixed(3)} in cross-validation)`;
  };
  const path = (model: Model): string =>
    levelOf(model)
      .candidates.map(({ parameter, f1 }) => `${parameter}: ${f1.mean.toFixed(3)}`)
      .join(', ');
  const agreement = `usual: ${path(usual)}\n  tight logits: ${path(logit)}\n  whole forests: ${path(forest)}`;
  const isAsGood = heldOutF1(usual) > heldOutF1(full) - 0.01;
  assert.equal(levelOf(usual).chosen.kind, levelOf(full).chosen.kind, agreement);
  return {
    work: `Shortcuts on ${name}, ${trainers.texts.length} + ${test.texts.length} documents in ${corpus.labelSets.length} classes`,
    ours,
    other,
    finding: verdict(`${describe(usual)} against ${describe(full)}`, isAsGood, 'within 0.01'),
    agreement,
  };
}

export async function shortcuts(): Promise<Result[]> {
  const { paths, labelSets } = readWindows(await noisyWindows(), 'trainers');
  return [
    await compare('the shared rules', await labelled(realRules())),
    await compare('a tenth of the stand-in', await labelled(standInTexts())),
    await compare('the windows', { texts: paths.map((path) => readFileSync(path, 'utf8')), labelSets }),
  ];
}
