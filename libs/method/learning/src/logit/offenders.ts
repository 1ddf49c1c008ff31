import { bitsOf } from '../features/sparse.js';

/** The low bits of a float that are ignored in choosing its bucket. The rest tell apart magnitudes 1/64 apart. */
const DROPPED_BITS = 17;
const SIZE_BITS = 0x7fffffff;

/**
 * Returns roughly the `most` features with the largest absolute gradient above `bound`, in ascending order of feature.
 * After a change of C, tens of thousands can exceed the bound, so they are counted into buckets instead of being
 * sorted.
 */
export function worstOffenders(gradients: Float32Array, bound: number, most: number): number[] {
  const bits = bitsOf(gradients);
  const bucketOf = (feature: number): number => (bits[feature]! & SIZE_BITS) >> DROPPED_BITS;
  const counts = new Int32Array((SIZE_BITS >> DROPPED_BITS) + 1);
  const offenders: number[] = [];
  for (let feature = 0; feature < gradients.length; feature++) {
    if (Math.abs(gradients[feature]!) <= bound) continue;
    offenders.push(feature);
    counts[bucketOf(feature)]!++;
  }
  let least = counts.length;
  for (let taken = 0; least > 0 && taken < most;) taken += counts[--least]!;
  return offenders.filter((feature) => bucketOf(feature) >= least);
}

/** Sums how far each absolute gradient exceeds 1, which is the total violation of features with zero weight. */
export function totalExcess(gradients: Float32Array): number {
  let total = 0;
  for (let feature = 0; feature < gradients.length; feature++) {
    const excess = Math.abs(gradients[feature]!) - 1;
    if (excess > 0) total += excess;
  }
  return total;
}
