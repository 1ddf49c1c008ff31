import type { Documents } from '../features/documents.js';

/**
 * The convergence tolerance for the logits that a model keeps. At ten times this, weight is still shifting among nearly
 * collinear bigrams, and a probability can be off by 0.01.
 */
export const TIGHT_TOLERANCE = 1e-5;
/**
 * A class with at least this many documents is fitted to this looser tolerance. The last two digits of precision would
 * take half of its fitting time, and do not change its F1.
 */
const COMMON = { documents: 1000, tolerance: 1e-3 };
const LOOSEST = 0.2;
const DOCUMENTS_FOR_LOOSEST = 5000;

/**
 * The tolerance for cross-validation, where precision is costly and does not improve F1. It is tighter when there are
 * few documents, because each prediction then counts for more and precision is cheap.
 */
export function looseTolerance({ numbers }: Pick<Documents, 'numbers'>): number {
  return LOOSEST * Math.min(1, numbers.length / DOCUMENTS_FOR_LOOSEST);
}

/**
 * The tolerance for a logit that a model keeps. It depends on the number of positives or negatives, whichever is less.
 */
export function finalTolerance(labels: Uint8Array): number {
  const positives = labels.reduce((total, label) => total + label, 0);
  return Math.min(positives, labels.length - positives) < COMMON.documents
    ? TIGHT_TOLERANCE
    : COMMON.tolerance;
}
