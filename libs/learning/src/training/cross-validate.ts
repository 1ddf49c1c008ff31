import type {
  Configuration,
  EstimatorKind,
  IndustryScores,
  LevelSummary,
  TrainingSettings,
} from '@regdata/domain';
import { stratifiedFolds } from '../evaluation/folds.js';
import { pooledCalibration, spreadOf } from '../evaluation/metrics.js';
import { type FoldScore, chooseConfiguration, summariseFolds } from '../evaluation/selection.js';
import { type TrainerCounts, type JobRunner, type ScorePath, once } from './jobs.js';
import { type LabelledIndustry, type Labels, outputsAt } from './label-sets.js';

/** The scores of one fold, by label set. A logit serves every level, while each level has its own forest. */
interface FoldScores {
  readonly logits: ReadonlyMap<number, ScorePath>;
  readonly forests: ReadonlyMap<number, ReadonlyMap<number, ScorePath>>;
}

export interface Tuning {
  readonly levels: LevelSummary[];
  /** For the configuration chosen at each industry's level, in the order of the industries. */
  readonly scores: IndustryScores[];
}

/** Tunes and compares the models at each level, on folds that all levels share. */
export async function crossValidate(
  counts: TrainerCounts,
  labels: Labels,
  settings: TrainingSettings,
  runner: JobRunner,
): Promise<Tuning> {
  const foldOf = stratifiedFolds(labels.labelSets, labels.trainers, settings.folds, settings.seed);
  const folds: FoldScores[] = [];
  // One fold at a time, so that only one is in memory.
  for (let fold = 0; fold < settings.folds; fold++)
    folds.push(await scoreOneFold({ counts, foldOf, fold }, labels, settings, runner));

  const scoresOf = (
    industry: LabelledIndustry,
    { kind, parameter }: Configuration,
    among = folds,
  ): FoldScore[] =>
    among.flatMap(
      (fold) => pathOf(fold, kind, industry)?.[parametersOf(kind, settings).indexOf(parameter)] ?? [],
    );
  const configurations = settings.estimators.flatMap((kind) =>
    parametersOf(kind, settings).map((parameter) => ({ kind, parameter })),
  );
  const levels = levelsOf(labels).map((level): LevelSummary => {
    const industries = labels.industries.filter((industry) => industry.level === level);
    const candidates = configurations.map((configuration) => {
      const byFold = folds.map((fold) =>
        industries.flatMap((industry) => scoresOf(industry, configuration, [fold])),
      );
      const means = byFold
        .filter((scores) => scores.length > 0)
        .map((scores) => spreadOf(scores.map(({ metrics }) => metrics.f1)).mean);
      return { ...configuration, f1: spreadOf(means) };
    });
    const chosen = chooseConfiguration(candidates);
    const calibration = pooledCalibration(
      industries.flatMap((industry) => scoresOf(industry, chosen)).map((score) => score.calibration),
    );
    return { level, chosen, candidates, calibration };
  });
  const chosenAt = new Map(levels.map(({ level, chosen }) => [level, chosen]));
  return {
    levels,
    scores: labels.industries.map((industry) =>
      summariseFolds(scoresOf(industry, chosenAt.get(industry.level)!)),
    ),
  };
}

async function scoreOneFold(
  split: { counts: TrainerCounts; foldOf: number[]; fold: number },
  labels: Labels,
  { estimators, cValues, treeCounts, seed, folds }: TrainingSettings,
  runner: JobRunner,
): Promise<FoldScores> {
  const fold = once(() => runner.run('prepareFold', split));
  const forests = new Map<number, Map<number, ScorePath>>();
  const logits = new Map<number, ScorePath>();
  const forestWork = (estimators.includes('forest') ? levelsOf(labels) : []).map(async (level) => {
    const { indexes, outputs } = outputsAt(labels, level);
    const paths = await runner.remember(`fold ${split.fold} forest ${level}`, async () =>
      runner.run('scoreForests', { ...outputs, treeCounts, seed, fold: await fold() }),
    );
    forests.set(level, new Map(indexes.map((labelSet, output) => [labelSet, paths[output]!])));
  });
  const logitWork = (estimators.includes('logit') ? labels.labelSets : []).map(
    async (positives, labelSet) => {
      const path = await runner.remember(`fold ${split.fold} logit ${labelSet}`, async () =>
        runner.run('scoreLogits', { positives, cValues, fold: await fold() }),
      );
      logits.set(labelSet, path);
    },
  );
  await runner.track(`Validating, fold ${split.fold + 1} of ${folds}`, [...forestWork, ...logitWork]);
  return { logits, forests };
}

function pathOf(
  { logits, forests }: FoldScores,
  kind: EstimatorKind,
  { level, labelSet }: LabelledIndustry,
): ScorePath {
  return (kind === 'logit' ? logits : forests.get(level))?.get(labelSet) ?? null;
}

function parametersOf(kind: EstimatorKind, settings: TrainingSettings): readonly number[] {
  return kind === 'logit' ? settings.cValues : settings.treeCounts;
}

function levelsOf({ industries }: Labels): number[] {
  return [...new Set(industries.map(({ level }) => level))].sort((a, b) => a - b);
}
