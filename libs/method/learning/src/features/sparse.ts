export interface SparseVector {
  readonly indexes: Int32Array;
  readonly values: Float32Array;
}

/**
 * A compressed sparse matrix (CSR or CSC). Vector `v` has the entries from `starts[v]` to `starts[v + 1]`, and its
 * indexes are ascending and below `width`. The arrays are in shared memory, so worker threads get them without a copy.
 */
export interface SparseMatrix extends SparseVector {
  readonly starts: Int32Array;
  readonly width: number;
}

/** Allocates a matrix of the given shape. Its indexes and values are not initialised. */
export type Allocator = (vectors: number, entries: number, width: number) => SparseMatrix;

export function matrixBytes(vectors: number, entries: number): number {
  return 4 * (vectors + 1) + 8 * entries;
}

/** Returns an allocator that places matrices one after another in `buffer`, overwriting whatever it held. */
export function allocatorIn(buffer: SharedArrayBuffer): Allocator {
  let used = 0;
  return (vectors, entries, width) => {
    const starts = new Int32Array(buffer, used, vectors + 1).fill(0);
    const indexes = new Int32Array(buffer, used + starts.byteLength, entries);
    const values = new Float32Array(buffer, indexes.byteOffset + indexes.byteLength, entries);
    used += matrixBytes(vectors, entries);
    return { starts, indexes, values, width };
  };
}

export const newMatrix: Allocator = (vectors, entries, width) =>
  allocatorIn(new SharedArrayBuffer(matrixBytes(vectors, entries)))(vectors, entries, width);

/** Views the floats' memory as integers. A matrix's arrays share one buffer, so the view covers only this array. */
export function bitsOf(floats: Float32Array): Int32Array {
  return new Int32Array(floats.buffer, floats.byteOffset, floats.length);
}

export function heightOf(matrix: SparseMatrix): number {
  return matrix.starts.length - 1;
}

export function vectorAt({ starts, indexes, values }: SparseMatrix, at: number): SparseVector {
  return {
    indexes: indexes.subarray(starts[at], starts[at + 1]),
    values: values.subarray(starts[at], starts[at + 1]),
  };
}

export function stack(vectors: readonly SparseVector[], width: number, allocate = newMatrix): SparseMatrix {
  const matrix = allocate(
    vectors.length,
    vectors.reduce((sum, { indexes }) => sum + indexes.length, 0),
    width,
  );
  vectors.forEach(({ indexes, values }, at) => {
    matrix.indexes.set(indexes, matrix.starts[at]);
    matrix.values.set(values, matrix.starts[at]);
    matrix.starts[at + 1] = matrix.starts[at]! + indexes.length;
  });
  return matrix;
}

export function transpose(matrix: SparseMatrix, allocate = newMatrix): SparseMatrix {
  const height = heightOf(matrix);
  const result = allocate(matrix.width, matrix.indexes.length, height);
  for (let entry = 0; entry < matrix.indexes.length; entry++) result.starts[matrix.indexes[entry]! + 1]!++;
  for (let at = 0; at < matrix.width; at++) result.starts[at + 1]! += result.starts[at]!;
  const next = result.starts.slice();
  for (let vector = 0; vector < height; vector++) {
    for (let entry = matrix.starts[vector]!; entry < matrix.starts[vector + 1]!; entry++) {
      const place = next[matrix.indexes[entry]!]!++;
      result.indexes[place] = vector;
      result.values[place] = matrix.values[entry]!;
    }
  }
  return result;
}

/** Adds `scale` times a matrix's vector to a dense one. */
export function addScaled(
  { starts, indexes, values }: SparseMatrix,
  at: number,
  scale: number,
  dense: Float64Array,
): void {
  for (let entry = starts[at]!, end = starts[at + 1]!; entry < end; entry++)
    dense[indexes[entry]!]! += scale * values[entry]!;
}

/** Sorts the entries of each vector by descending value, and equal values by index. No value may be negative. */
export function rankEntries(matrix: SparseMatrix, allocate = newMatrix): SparseMatrix {
  const { starts, indexes, values, width } = matrix;
  const result = allocate(heightOf(matrix), indexes.length, width);
  result.starts.set(starts);
  const [bits, resultBits] = [bitsOf(values), bitsOf(result.values)];
  // Each entry is packed into one 64-bit key, because a sort with no comparison function is many times faster.
  const keys = new BigUint64Array(width);
  const halves = new Int32Array(keys.buffer);
  for (let vector = 0; vector < heightOf(matrix); vector++) {
    const start = starts[vector]!;
    const length = starts[vector + 1]! - start;
    for (let at = 0; at < length; at++) {
      halves[2 * at] = indexes[start + at]!;
      halves[2 * at + 1] = ~bits[start + at]!;
    }
    keys.subarray(0, length).sort();
    for (let at = 0; at < length; at++) {
      result.indexes[start + at] = halves[2 * at]!;
      resultBits[start + at] = ~halves[2 * at + 1]!;
    }
  }
  return result;
}
