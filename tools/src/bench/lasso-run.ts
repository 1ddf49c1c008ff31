import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads';
import { type Documents, type Logit, labelsOf, measure, predictLogit, runJob } from '@regdata/learning';

// Our side of the lasso's benchmark: the trainer's own jobs, on two threads, from the counts that the peer reads too.

export interface Problem {
  readonly width: number;
  readonly labelSets: readonly number[][];
  readonly cValues: readonly number[];
  readonly foldOf: readonly number[];
}

export interface Fit {
  readonly objective: number;
  readonly f1: number;
}

const { folder, next } = isMainThread
  ? { folder: process.argv[2]!, next: new Int32Array(new SharedArrayBuffer(4)) }
  : (workerData as { folder: string; next: Int32Array });
const helper = isMainThread
  ? once(new Worker(new URL(import.meta.url), { workerData: { folder, next } }), 'message')
  : null;
const read = (name: string): ArrayBuffer => new Uint8Array(readFileSync(join(folder, name))).buffer;
const { width, labelSets, cValues, foldOf } = JSON.parse(
  readFileSync(join(folder, 'problem.json'), 'utf8'),
) as Problem;
const plain = {
  width,
  starts: new Int32Array(read('starts')),
  indexes: new Int32Array(read('indexes')),
  values: new Float32Array(read('values')),
};

function objectiveOf(
  { intercept, features, weights }: Logit,
  { columns }: Documents,
  labels: Uint8Array,
  c: number,
): number {
  const margins = new Float64Array(labels.length).fill(intercept);
  for (const [at, feature] of features.entries()) {
    for (let entry = columns.starts[feature]!; entry < columns.starts[feature + 1]!; entry++)
      margins[columns.indexes[entry]!]! += weights[at]! * columns.values[entry]!;
  }
  let loss = 0;
  for (let row = 0; row < labels.length; row++) {
    const margin = labels[row] === 1 ? -margins[row]! : margins[row]!;
    loss += Math.max(margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
  }
  return weights.reduce((sum, weight) => sum + Math.abs(weight), c * loss);
}

const paths: [task: number, fits: Fit[]][] = [];
const folds = Array.from({ length: Math.max(...foldOf) + 1 }, (_none, fold) =>
  runJob('prepareFold', { counts: { plain, masked: plain }, foldOf, fold }),
);
for (let task; (task = Atomics.add(next, 0, 1)) < folds.length * labelSets.length;) {
  const { training, heldOut } = folds[Math.floor(task / labelSets.length)]!;
  const positives = labelSets[task % labelSets.length]!;
  const [labels, heldOutLabels] = [labelsOf(training, positives), labelsOf(heldOut, positives)];
  const fits = runJob('fitLogits', { documents: training, positives, cValues }).map((logit, at) => ({
    objective: objectiveOf(logit, training, labels, cValues[at]!),
    f1: measure(heldOutLabels, predictLogit(logit, heldOut.columns)).f1,
  }));
  paths.push([task, fits]);
}
if (helper) {
  const [others] = (await helper) as [typeof paths];
  console.log(JSON.stringify([...paths, ...others].sort(([a], [b]) => a - b).map(([, fits]) => fits)));
} else {
  parentPort!.postMessage(paths);
}
