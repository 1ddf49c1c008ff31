import type { Documents } from '../features/documents.js';

/**
 * For the logits that a model keeps. At ten times this, weight is still shifting among near copies, and a probability
 * can be 0.01 off.
 */
export const TIGHT_TOLERANCE = 1e-5;
const LOOSE = { least: 0.03, most: 0.2, perEntry: 1e-8 };

/**
 * For cross-validation, where precision costs much and buys little F1. It is loosest on the largest matrices: elsewhere
 * that little is cheap, and can tip the choice of C.
 */
export function looseTolerance({ columns }: Documents): number {
  return Math.min(LOOSE.most, Math.max(LOOSE.least, LOOSE.perEntry * columns.values.length));
}
