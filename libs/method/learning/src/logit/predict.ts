import { type SparseMatrix, addScaled } from '../features/sparse.js';
import type { Logit } from './lasso-logit.js';
import { sigmoid } from './log-loss.js';

/** Returns a probability for each document. The matrix must be stored by column. */
export function predictLogit({ intercept, features, weights }: Logit, columns: SparseMatrix): Float64Array {
  const margins = new Float64Array(columns.width).fill(intercept);
  features.forEach((feature, at) => addScaled(columns, feature, weights[at]!, margins));
  return margins.map(sigmoid);
}
