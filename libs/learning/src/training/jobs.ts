import { type FoldScore, scoreFold } from '../evaluation/selection.js';
import { type Documents, idfAmong, labelsOf, weighDocuments } from '../features/documents.js';
import { type SparseMatrix, heightOf } from '../features/sparse.js';
import { type Forest, predictForest } from '../forest/forest.js';
import { type ForestTask, growForest } from '../forest/grow-forest.js';
import { LassoLogit, type Logit } from '../logit/lasso-logit.js';
import { predictLogit } from '../logit/predict.js';

/** The trainers' bigram counts, as they are and with the names that labelled them removed. */
export interface TrainerCounts {
  readonly plain: SparseMatrix;
  readonly masked: SparseMatrix;
}

export interface Fold {
  readonly training: Documents;
  readonly heldOut: Documents;
  readonly heldOutMasked: Documents;
}

/** A score for each value of a parameter; `null` where the fold cannot score the label set. */
export type ScorePath = FoldScore[] | null;

function prepareFold({
  counts,
  foldOf,
  fold,
}: {
  counts: TrainerCounts;
  foldOf: readonly number[];
  fold: number;
}): Fold {
  const training = [...foldOf.keys()].filter((number) => foldOf[number] !== fold);
  const heldOut = [...foldOf.keys()].filter((number) => foldOf[number] === fold);
  const idf = idfAmong(counts.plain, training);
  return {
    training: weighDocuments(counts.plain, training, idf),
    heldOut: weighDocuments(counts.plain, heldOut, idf),
    heldOutMasked: weighDocuments(counts.masked, heldOut, idf),
  };
}

function weighAll({ counts }: { counts: SparseMatrix }): Documents {
  const numbers = Array.from({ length: heightOf(counts) }, (_none, number) => number);
  return weighDocuments(counts, numbers, idfAmong(counts, numbers));
}

/** Fits along the path of C, each fit starting from the last. */
function fitLogits({
  documents,
  positives,
  cValues,
}: {
  documents: Documents;
  positives: readonly number[];
  cValues: readonly number[];
}): Logit[] {
  const solver = new LassoLogit(documents.columns, labelsOf(documents, positives));
  return cValues.map((c) => solver.fit(c));
}

function fitForest({ documents, ...task }: ForestTask & { documents: Documents }): Forest {
  return growForest(documents, task);
}

function scoreLogits({
  fold,
  positives,
  cValues,
}: {
  fold: Fold;
  positives: readonly number[];
  cValues: readonly number[];
}): ScorePath {
  if (!canScore(fold, positives)) return null;
  const labels = labelsOf(fold.heldOut, positives);
  return fitLogits({ documents: fold.training, positives, cValues }).map((logit) =>
    scoreFold(
      labels,
      predictLogit(logit, fold.heldOut.columns),
      predictLogit(logit, fold.heldOutMasked.columns),
    ),
  );
}

/** Grows the largest forest, and scores its first trees as each smaller one. */
function scoreForests({
  fold,
  treeCounts,
  ...task
}: Omit<ForestTask, 'trees'> & { fold: Fold; treeCounts: readonly number[] }): ScorePath[] {
  const forest = growForest(fold.training, { ...task, trees: Math.max(...treeCounts) });
  const predictions = treeCounts.map((count) => {
    const smaller = { ...forest, trees: forest.trees.slice(0, count) };
    return [
      predictForest(smaller, fold.heldOut.rows),
      predictForest(smaller, fold.heldOutMasked.rows),
    ] as const;
  });
  return task.labelSets.map((positives, output) => {
    const labels = labelsOf(fold.heldOut, positives);
    return canScore(fold, positives)
      ? predictions.map(([plain, masked]) => scoreFold(labels, plain[output]!, masked[output]!))
      : null;
  });
}

function canScore({ training, heldOut }: Fold, positives: readonly number[]): boolean {
  return [training, heldOut]
    .map((documents) => labelsOf(documents, positives))
    .every((labels) => labels.includes(0) && labels.includes(1));
}

/** The heavy steps of training. Each takes and returns only what can cross a thread. */
export const trainingJobs = { prepareFold, weighAll, fitLogits, fitForest, scoreLogits, scoreForests };

export type JobName = keyof typeof trainingJobs;
export type JobInput<Name extends JobName> = Parameters<(typeof trainingJobs)[Name]>[0];
export type JobOutput<Name extends JobName> = ReturnType<(typeof trainingJobs)[Name]>;

export function runJob<Name extends JobName>(name: Name, input: JobInput<Name>): JobOutput<Name> {
  return (trainingJobs[name] as (input: JobInput<Name>) => JobOutput<Name>)(input);
}

/** What training needs of its host: threads, a memory that outlives the process, and someone to tell. */
export interface JobRunner {
  run<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobOutput<Name>>;
  /** The result that was stored under `step`, or else that of `compute`, which it stores. */
  remember<Result>(step: string, compute: () => Promise<Result>): Promise<Result>;
  /** Like `Promise.all`, showing progress. */
  track<Result>(stage: string, work: readonly Promise<Result>[]): Promise<Result[]>;
}

/** Defers work that a resumed training may never need. */
export function once<Result>(compute: () => Promise<Result>): () => Promise<Result> {
  let result: Promise<Result> | undefined;
  return () => (result ??= compute());
}
