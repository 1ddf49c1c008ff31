import type { TrainingStage } from '@regdata/domain';
import { LANES } from '../logit/gradient-scan.js';
import { Random } from '../random.js';
import type { JobOutput } from './jobs.js';
import type { Labels } from './label-sets.js';

/** Roughly how long a fit takes, where a group of logits in cross-validation takes 1. It serves only the time left. */
export const EFFORTS = { loose: 1, tight: 3, forest: 30 } as const;

/** It yields each stage in turn, and is resumed with the results of that stage's fits, in their order. */
export type Stages<Result, Stage = Omit<TrainingStage, 'effortBefore'>> = Generator<
  Stage,
  Result,
  readonly JobOutput[]
>;

/**
 * Label sets in the groups that are fitted together. Those of a size take about as many scans, so they share them well.
 * The groups are shuffled, so that the pace of the first tells that of the rest.
 */
export function inGroups(indexes: Iterable<number>, { labelSets }: Labels): number[][] {
  const sorted = [...indexes].sort((a, b) => labelSets[b]!.length - labelSets[a]!.length || a - b);
  const groups = Array.from({ length: Math.ceil(sorted.length / LANES) }, (_none, at) =>
    sorted.slice(at * LANES, (at + 1) * LANES),
  );
  return new Random(0).shuffled(groups);
}
