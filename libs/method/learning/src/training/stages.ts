import type { TrainingStage } from '@regdata/domain';
import { LANES } from '../logit/gradient-scan.js';
import { Random } from '../random.js';
import type { JobOutput } from './jobs.js';
import type { Labels } from './label-sets.js';

/**
 * The rough cost of each kind of fit, relative to a group of logits in cross-validation. It is used only to estimate
 * the time left.
 */
export const EFFORTS = { loose: 1, tight: 3, forest: 30 } as const;

/**
 * A generator that yields each training stage in turn, and is resumed with that stage's results, in the fits' order.
 */
export type Stages<Result, Stage = Omit<TrainingStage, 'effortBefore'>> = Generator<
  Stage,
  Result,
  readonly JobOutput[]
>;

/**
 * Splits label sets into groups that are fitted together. Sets of similar size need about as many scans of the matrix,
 * so they are grouped to share those scans. The groups are shuffled, so that the speed of the first ones predicts the
 * time left.
 */
export function inGroups(indexes: Iterable<number>, { labelSets }: Labels): number[][] {
  const sorted = [...indexes].sort((a, b) => labelSets[b]!.length - labelSets[a]!.length || a - b);
  const groups = Array.from({ length: Math.ceil(sorted.length / LANES) }, (_none, at) =>
    sorted.slice(at * LANES, (at + 1) * LANES),
  );
  return new Random(0).shuffled(groups);
}
