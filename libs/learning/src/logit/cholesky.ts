/** The factor L of a positive definite matrix L Lᵀ, from which a variable can be removed in quadratic time. */
export class Cholesky {
  /** Where each row begins. Removing one moves no numbers. */
  private readonly rows: number[];

  /** Factors, in place, the lower triangle of a square matrix. Pivots are kept above `leastPivots`. */
  constructor(
    private readonly entries: Float64Array,
    leastPivots: Float64Array,
  ) {
    const size = leastPivots.length;
    this.rows = Array.from(leastPivots, (_pivot, row) => row * size);
    let row = 0;
    for (; row + 4 <= size; row += 4) {
      eliminateFour(entries, size, row);
      for (let each = row; each < row + 4; each++) finishRow(entries, size, each, row, leastPivots[each]!);
    }
    for (; row < size; row++) finishRow(entries, size, row, 0, leastPivots[row]!);
  }

  /** The x for which L Lᵀ x is `vector`. */
  solve(vector: readonly number[]): Float64Array {
    const { rows, entries } = this;
    const x = Float64Array.from(vector);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at]!;
      let even = x[at]!;
      let odd = 0;
      let column = 0;
      for (; column + 1 < at; column += 2) {
        even -= entries[row + column]! * x[column]!;
        odd -= entries[row + column + 1]! * x[column + 1]!;
      }
      if (column < at) even -= entries[row + column]! * x[column]!;
      x[at] = (even + odd) / entries[row + at]!;
    }
    for (let at = rows.length - 1; at >= 0; at--) {
      const row = rows[at]!;
      const value = (x[at]! /= entries[row + at]!);
      for (let column = 0; column < at; column++) x[column]! -= entries[row + column]! * value;
    }
    return x;
  }

  /** Without its row, each later row is one too long; Givens rotations make the factor triangular again. */
  remove(variable: number): void {
    const { rows, entries } = this;
    rows.splice(variable, 1);
    const [cosines, sines] = [new Float64Array(rows.length), new Float64Array(rows.length)];
    for (let at = variable; at < rows.length; at++) {
      const row = rows[at]!;
      let first = entries[row + variable]!;
      for (let column = variable; column < at; column++) {
        const second = entries[row + column + 1]!;
        entries[row + column] = cosines[column]! * first + sines[column]! * second;
        first = cosines[column]! * second - sines[column]! * first;
      }
      const last = entries[row + at + 1]!;
      const length = (entries[row + at] = Math.sqrt(first * first + last * last));
      cosines[at] = first / length;
      sines[at] = last / length;
    }
  }
}

/** The columns before `first` of four rows, two at a time: each number that is loaded then serves several sums. */
function eliminateFour(entries: Float64Array, size: number, first: number): void {
  const a = first * size;
  const b = a + size;
  const c = b + size;
  const d = c + size;
  for (let column = 0; column < first; column += 2) {
    const p = column * size;
    const q = p + size;
    let ap = 0,
      bp = 0,
      cp = 0,
      dp = 0,
      aq = 0,
      bq = 0,
      cq = 0,
      dq = 0;
    for (let at = 0; at < column; at++) {
      const x = entries[(p + at) | 0]!;
      const y = entries[(q + at) | 0]!;
      let value = entries[(a + at) | 0]!;
      ap += value * x;
      aq += value * y;
      value = entries[(b + at) | 0]!;
      bp += value * x;
      bq += value * y;
      value = entries[(c + at) | 0]!;
      cp += value * x;
      cq += value * y;
      value = entries[(d + at) | 0]!;
      dp += value * x;
      dq += value * y;
    }
    finishPair(entries, a + column, p + column, q + column, ap, aq);
    finishPair(entries, b + column, p + column, q + column, bp, bq);
    finishPair(entries, c + column, p + column, q + column, cp, cq);
    finishPair(entries, d + column, p + column, q + column, dp, dq);
  }
}

function finishPair(entries: Float64Array, at: number, p: number, q: number, byP: number, byQ: number): void {
  const value = (entries[at] = (entries[at]! - byP) / entries[p]!);
  entries[at + 1] = (entries[at + 1]! - byQ - value * entries[q]!) / entries[q + 1]!;
}

function finishRow(entries: Float64Array, size: number, row: number, from: number, leastPivot: number): void {
  const own = row * size;
  for (let column = from; column <= row; column++) {
    const other = column * size;
    let rest = entries[own + column]!;
    for (let at = 0; at < column; at++) rest -= entries[own + at]! * entries[other + at]!;
    entries[own + column] =
      column < row ? rest / entries[other + column]! : Math.sqrt(Math.max(rest, leastPivot));
  }
}
