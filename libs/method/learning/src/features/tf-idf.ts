import type { SparseVector } from './sparse.js';

/** How many of the rows hold each feature. */
export function documentFrequencies(rows: readonly SparseVector[], width: number): Int32Array {
  const frequencies = new Int32Array(width);
  for (const { indexes } of rows) for (let at = 0; at < indexes.length; at++) frequencies[indexes[at]!]!++;
  return frequencies;
}

/** ln((1 + n) / (1 + df)) + 1: scikit-learn's smoothed inverse document frequency. */
export function inverseFrequencies(frequencies: ArrayLike<number>, documents: number): Float64Array {
  const idf = new Float64Array(frequencies);
  for (let at = 0; at < idf.length; at++) idf[at] = Math.log((1 + documents) / (1 + idf[at]!)) + 1;
  return idf;
}

/** Multiplies counts by inverse document frequencies and scales to unit length. `values` may be the counts' array. */
export function tfIdf(
  { indexes, values: counts }: SparseVector,
  idf: Float64Array,
  values: Float32Array = new Float32Array(indexes.length),
): SparseVector {
  let squares = 0;
  for (let at = 0; at < indexes.length; at++) squares += (counts[at]! * idf[indexes[at]!]!) ** 2;
  const length = Math.sqrt(squares);
  for (let at = 0; at < indexes.length; at++) values[at] = (counts[at]! * idf[indexes[at]!]!) / length;
  return { indexes, values };
}
