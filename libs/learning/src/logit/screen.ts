import { type SparseMatrix, dot, heightOf } from '../features/sparse.js';

export interface Offender {
  readonly feature: number;
  /** How far its gradient is beyond 1. */
  readonly excess: number;
}

/**
 * Finds the features whose gradient is beyond 1, without computing most gradients again. A gradient moves by no more
 * than its feature's length times the distance that the slopes have travelled, so it needs no look until they have
 * gone far enough.
 */
export class Screen {
  private readonly lengths: Float64Array;
  /** By feature: the distance up to which its gradient stays within 1. */
  private readonly safeUntil: Float64Array;
  private readonly slopes: Float64Array;
  private distance = 0;

  constructor(private readonly columns: SparseMatrix) {
    const { starts, values } = columns;
    this.lengths = new Float64Array(heightOf(columns));
    this.safeUntil = new Float64Array(this.lengths.length);
    this.slopes = new Float64Array(columns.width);
    for (let feature = 0; feature < this.lengths.length; feature++) {
      let squares = 0;
      for (let entry = starts[feature]!; entry < starts[feature + 1]!; entry++)
        squares += values[entry]! ** 2;
      this.lengths[feature] = Math.sqrt(squares);
      this.safeUntil[feature] = 1 / Math.sqrt(squares);
    }
  }

  /** Those with an excess above `tolerance`, in order. */
  offenders(slopes: Float64Array, tolerance: number): Offender[] {
    const { columns, lengths, safeUntil } = this;
    let squares = 0;
    for (let row = 0; row < slopes.length; row++) squares += (slopes[row]! - this.slopes[row]!) ** 2;
    this.slopes.set(slopes);
    const distance = (this.distance += Math.sqrt(squares));
    const offenders: Offender[] = [];
    for (let feature = 0; feature < lengths.length; feature++) {
      if (distance < safeUntil[feature]!) continue;
      const excess = Math.abs(dot(columns, feature, slopes)) - 1;
      safeUntil[feature] = distance - excess / lengths[feature]!;
      if (excess > tolerance) offenders.push({ feature, excess });
    }
    return offenders;
  }
}
