export interface SparseVector {
  readonly indexes: Int32Array;
  readonly values: Float32Array;
}

/**
 * Vectors laid end to end: vector `v` lies from `starts[v]` to `starts[v + 1]`, its indexes ascending and
 * below `width`. The arrays are in shared memory, so worker threads get them without a copy.
 */
export interface SparseMatrix extends SparseVector {
  readonly starts: Int32Array;
  readonly width: number;
}

function allocate(vectors: number, entries: number, width: number): SparseMatrix {
  const shared = (length: number): SharedArrayBuffer => new SharedArrayBuffer(length * 4);
  return {
    starts: new Int32Array(shared(vectors + 1)),
    indexes: new Int32Array(shared(entries)),
    values: new Float32Array(shared(entries)),
    width,
  };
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

export function stack(vectors: readonly SparseVector[], width: number): SparseMatrix {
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

export function transpose(matrix: SparseMatrix): SparseMatrix {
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

/** The dot product of a matrix's vector with a dense one. */
export function dot({ starts, indexes, values }: SparseMatrix, at: number, dense: Float64Array): number {
  let sum = 0;
  for (let entry = starts[at]!, end = starts[at + 1]!; entry < end; entry++)
    sum += values[entry]! * dense[indexes[entry]!]!;
  return sum;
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
