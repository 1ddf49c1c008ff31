/** The factor L of a positive definite matrix L Lᵀ, from which a variable can be removed in quadratic time. */
export class Cholesky {
  /** Factors, in place, a matrix given as the rows of its lower triangle. Pivots are kept above `leastPivot`. */
  constructor(
    private readonly rows: Float64Array[],
    leastPivot: (row: number) => number,
  ) {
    rows.forEach((row, at) => {
      for (let column = 0; column < at; column++)
        row[column] = (row[column]! - leadingDot(row, rows[column]!, column)) / rows[column]![column]!;
      row[at] = Math.sqrt(Math.max(row[at]! - leadingDot(row, row, at), leastPivot(at)));
    });
  }

  /** The x for which L Lᵀ x is `vector`. */
  solve(vector: readonly number[]): Float64Array {
    const { rows } = this;
    const x = Float64Array.from(vector);
    rows.forEach((row, at) => (x[at] = (x[at]! - leadingDot(row, x, at)) / row[at]!));
    for (let at = rows.length - 1; at >= 0; at--) {
      const row = rows[at]!;
      const value = (x[at]! /= row[at]!);
      for (let column = 0; column < at; column++) x[column]! -= row[column]! * value;
    }
    return x;
  }

  /** Without its row, each later row is one too long; Givens rotations make the factor triangular again. */
  remove(variable: number): void {
    const { rows } = this;
    rows.splice(variable, 1);
    for (let column = variable; column < rows.length; column++) {
      const length = Math.hypot(rows[column]![column]!, rows[column]![column + 1]!);
      const cosine = rows[column]![column]! / length;
      const sine = rows[column]![column + 1]! / length;
      for (let at = column; at < rows.length; at++) {
        const row = rows[at]!;
        const first = row[column]!;
        row[column] = cosine * first + sine * row[column + 1]!;
        row[column + 1] = cosine * row[column + 1]! - sine * first;
      }
    }
  }
}

function leadingDot(a: Float64Array, b: Float64Array, length: number): number {
  let total = 0;
  for (let at = 0; at < length; at++) total += a[at]! * b[at]!;
  return total;
}
