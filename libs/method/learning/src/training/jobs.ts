import type { Fit, TrainingSettings } from '@regdata/domain';
import { type FoldScore, scoreFold } from '../evaluation/selection.js';
import { labelsOf } from '../features/documents.js';
import { type Forest, predictForest } from '../forest/forest.js';
import { type ForestTask, growForest, growTrees } from '../forest/grow-forest.js';
import { fitTogether } from '../logit/fit-together.js';
import type { Logit } from '../logit/lasso-logit.js';
import { predictLogit } from '../logit/predict.js';
import type { Fold } from './fold.js';
import { type Labels, outputsAt } from './label-sets.js';
import { finalTolerance, looseTolerance } from './tolerances.js';

/** A score for each value of a parameter; `null` where the fold cannot score the label set. */
export type ScorePath = FoldScore[] | null;

interface LogitTask {
  /** For each logit, the numbers of its positive documents. */
  readonly labelSets: readonly (readonly number[])[];
  readonly cValues: readonly number[];
  /** Overrides the usual tolerance. Only tests and benchmarks of the tolerances set it. */
  readonly tolerance?: number;
}

/** Significant digits kept of a weight. Classifiers use single precision, so more would only double the model file. */
const WEIGHT_DIGITS = 8;

/** Scores logits along the regularisation path of C. Each fit is warm-started from the last, on the same documents. */
function scoreLogits(
  fold: Fold,
  { labelSets, cValues, tolerance = looseTolerance(fold.training) }: LogitTask,
): ScorePath[] {
  const scored = labelSets.filter((positives) => canScore(fold, positives));
  const classes = scored.map((positives) => labelsOf(fold.training, positives));
  const paths = fitTogether(fold.training.columns, classes, function* (solver, place) {
    const labels = labelsOf(fold.heldOut, scored[place]!);
    const path: FoldScore[] = [];
    for (const c of cValues) {
      const logit = yield* solver.fit(c, tolerance);
      path.push(
        scoreFold(
          labels,
          predictLogit(logit, fold.heldOut.columns),
          predictLogit(logit, fold.heldOutMasked.columns),
        ),
      );
    }
    return path;
  });
  return labelSets.map((positives) => paths[scored.indexOf(positives)] ?? null);
}

/** Fits logits at the last value of C. The earlier values are fitted only as warm starts. */
function fitLogits({ training }: Fold, { labelSets, cValues, tolerance }: LogitTask): Logit[] {
  const classes = labelSets.map((positives) => labelsOf(training, positives));
  return fitTogether(training.columns, classes, function* (solver, place) {
    for (const c of cValues.slice(0, -1)) yield* solver.fit(c, looseTolerance(training));
    const logit = yield* solver.fit(cValues.at(-1)!, tolerance ?? finalTolerance(classes[place]!));
    return { ...logit, weights: logit.weights.map((weight) => Number(weight.toPrecision(WEIGHT_DIGITS))) };
  });
}

/** Grows only the largest forest, and scores each smaller size on a prefix of its trees. */
function scoreForests(
  fold: Fold,
  { treeCounts, ...task }: Omit<ForestTask, 'trees'> & { treeCounts: readonly number[] },
): ScorePath[] {
  const forest = growTrees(fold.training, { ...task, trees: Math.max(...treeCounts) });
  const paths = task.labelSets.map((positives): ScorePath => (canScore(fold, positives) ? [] : null));
  for (const count of treeCounts) {
    const smaller = { ...forest, trees: forest.trees.slice(0, count) };
    const plain = predictForest(smaller, fold.heldOut.rows);
    const masked = predictForest(smaller, fold.heldOutMasked.rows);
    task.labelSets.forEach((positives, output) =>
      paths[output]?.push(scoreFold(labelsOf(fold.heldOut, positives), plain[output]!, masked[output]!)),
    );
  }
  return paths;
}

function fitForest({ training }: Fold, task: ForestTask): Forest {
  return growForest(training, task);
}

function canScore({ training, heldOut }: Fold, positives: readonly number[]): boolean {
  return [training, heldOut]
    .map((documents) => labelsOf(documents, positives))
    .every((labels) => labels.includes(0) && labels.includes(1));
}

const JOBS = { scoreLogits, fitLogits, scoreForests, fitForest };

type JobName = Fit['job'];
export type JobOutput<Name extends JobName = JobName> = ReturnType<(typeof JOBS)[Name]>;

/** A job with all of its inputs except the fold. It is plain data, so it can be sent to another thread. */
export interface JobCall<Name extends JobName = JobName> {
  readonly job: Name;
  readonly task: Parameters<(typeof JOBS)[Name]>[1];
}

export function runJob<Name extends JobName>(fold: Fold, { job, task }: JobCall<Name>): JobOutput<Name> {
  return (JOBS[job] as (fold: Fold, task: JobCall<Name>['task']) => JobOutput<Name>)(fold, task);
}

export function jobOf(fit: Fit, labels: Labels, { cValues, seed }: TrainingSettings): JobCall {
  if ('level' in fit) {
    const { job, level, ...size } = fit;
    return { job, task: { ...outputsAt(labels, level).outputs, ...size, seed } };
  }
  const labelSets = fit.labelSets.map((index) => labels.labelSets[index]!);
  return { job: fit.job, task: { labelSets, cValues: cValues.filter((c) => c <= (fit.c ?? Infinity)) } };
}
