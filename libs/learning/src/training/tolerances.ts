import type { Documents } from '../features/documents.js';

/** For the logits that a model keeps. At ten times this, weight is still shifting among near copies, and a probability can be 0.01 off. */
export const TIGHT_TOLERANCE = 1e-5;
const LOOSEST = 0.2;
const DOCUMENTS_FOR_LOOSEST = 5000;

/**
 * For cross-validation, where precision costs much and buys no F1. Among few documents each prediction counts for more,
 * and precision is cheap.
 */
export function looseTolerance({ numbers }: Pick<Documents, 'numbers'>): number {
  return LOOSEST * Math.min(1, numbers.length / DOCUMENTS_FOR_LOOSEST);
}
