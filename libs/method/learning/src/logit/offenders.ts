import { bitsOf } from '../features/sparse.js';

/** Sizes are compared by their leading bits, which tell apart those that differ by a sixtieth. */
const DROPPED_BITS = 17;
const SIZE_BITS = 0x7fffffff;

/**
 * The features whose gradient is beyond `bound`: about the `most` worst of them, ascending. A new value of C can have
 * tens of thousands, so they are counted into buckets and not sorted.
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

/** How far all the gradients are beyond 1. */
export function totalExcess(gradients: Float32Array): number {
  let total = 0;
  for (let feature = 0; feature < gradients.length; feature++) {
    const excess = Math.abs(gradients[feature]!) - 1;
    if (excess > 0) total += excess;
  }
  return total;
}
