import type { SparseMatrix } from '../features/sparse.js';
import { GradientScan, LANES } from './gradient-scan.js';
import { type Fitting, LassoLogit } from './lasso-logit.js';
import { WorkingSet } from './working-set.js';

/**
 * Runs `work` with one solver for each class. The solvers take turns so that they can share each scan of the whole
 * matrix, but a class's result does not depend on which other classes are fitted with it.
 */
export function fitTogether<Result>(
  columns: SparseMatrix,
  classes: readonly Uint8Array[],
  work: (solver: LassoLogit, place: number) => Fitting<Result>,
): Result[] {
  const [scan, workingSet] = [new GradientScan(columns), new WorkingSet(columns)];
  const results: Result[] = [];
  let waiting: { place: number; fitting: Fitting<Result>; slopes: Float64Array }[] = [];
  const resume = (place: number, fitting: Fitting<Result>, gradients?: Float32Array): void => {
    const { done, value } = gradients ? fitting.next(gradients) : fitting.next();
    if (done) results[place] = value;
    else waiting.push({ place, fitting, slopes: value });
  };
  for (let next = 0; ;) {
    for (; next < classes.length && waiting.length < LANES; next++)
      resume(next, work(new LassoLogit(workingSet, classes[next]!), next));
    if (waiting.length === 0) return results;
    const turns = waiting;
    waiting = [];
    const gradients = scan.of(turns.map(({ slopes }) => slopes));
    turns.forEach(({ place, fitting }, lane) => resume(place, fitting, gradients[lane]));
  }
}
