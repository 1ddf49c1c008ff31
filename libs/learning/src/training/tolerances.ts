import type { Documents } from '../features/documents.js';

/** For the logits that a model keeps. */
export const TIGHT_TOLERANCE = 0.001;
const LOOSEST = 0.2;
const DOCUMENTS_FOR_LOOSEST = 5000;

/**
 * For cross-validation, where precision costs much and buys no F1. Among few documents each prediction counts for more,
 * and precision is cheap.
 */
export function looseTolerance({ numbers }: Pick<Documents, 'numbers'>): number {
  return Math.max(TIGHT_TOLERANCE, LOOSEST * Math.min(1, numbers.length / DOCUMENTS_FOR_LOOSEST));
}
