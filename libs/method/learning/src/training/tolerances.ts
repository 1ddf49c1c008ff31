import type { Documents } from '../features/documents.js';

/** For the logits that a model keeps. At ten times this, weight is still shifting among near copies, and a probability can be 0.01 off. */
export const TIGHT_TOLERANCE = 1e-5;
/** The last two digits would take half the time of a class that is so common, and do not change its F1. */
const COMMON = { documents: 1000, tolerance: 1e-3 };
const LOOSEST = 0.2;
const DOCUMENTS_FOR_LOOSEST = 5000;

/**
 * For cross-validation, where precision costs much and buys no F1. Among few documents each prediction counts for more,
 * and precision is cheap.
 */
export function looseTolerance({ numbers }: Pick<Documents, 'numbers'>): number {
  return LOOSEST * Math.min(1, numbers.length / DOCUMENTS_FOR_LOOSEST);
}

/** For a logit that a model keeps. Of its positives and negatives, the fewer decide how common its class is. */
export function finalTolerance(labels: Uint8Array): number {
  const positives = labels.reduce((total, label) => total + label, 0);
  return Math.min(positives, labels.length - positives) < COMMON.documents
    ? TIGHT_TOLERANCE
    : COMMON.tolerance;
}
