import type { SparseMatrix } from '../features/sparse.js';

/** Keeps a step finite where the model is so sure that the curvature vanishes. */
const MIN_CURVATURE = 1e-10;
/** A document with less, as a share of the greatest, only slows the sum. Gradients still count it. */
const NEGLIGIBLE_CURVATURE = 1e-9;

/** The second derivatives of the loss by some weights, with the intercept solved for and substituted. */
export interface Hessian {
  readonly size: number;
  /** Row after row, both triangles. */
  readonly entries: Float64Array;
  /** Each weight's second derivative with the intercept, and the intercept's own. */
  readonly couplings: Float64Array;
  readonly totalCurvature: number;
}

/** Some features' values by document, so that their Hessian is a sum over the few that each document has. */
export class FeatureRows {
  private readonly starts: Int32Array;
  private readonly places: Int32Array;
  private readonly values: Float32Array;
  private readonly entries: Float64Array;

  constructor(
    columns: SparseMatrix,
    readonly features: readonly number[],
  ) {
    const starts = (this.starts = new Int32Array(columns.width + 1));
    for (const feature of features) {
      for (let entry = columns.starts[feature]!; entry < columns.starts[feature + 1]!; entry++)
        starts[columns.indexes[entry]! + 1]!++;
    }
    for (let row = 0; row < columns.width; row++) starts[row + 1]! += starts[row]!;
    this.places = new Int32Array(starts[columns.width]!);
    this.values = new Float32Array(this.places.length);
    const next = starts.slice();
    for (const [place, feature] of features.entries()) {
      for (let entry = columns.starts[feature]!; entry < columns.starts[feature + 1]!; entry++) {
        const at = next[columns.indexes[entry]!]!++;
        this.places[at] = place;
        this.values[at] = columns.values[entry]!;
      }
    }
    this.entries = new Float64Array(features.length ** 2);
  }

  /** It is valid until the next call. */
  hessian(curvatures: Float64Array): Hessian {
    const { starts, places, values, entries } = this;
    const size = this.features.length;
    const couplings = new Float64Array(size);
    let totalCurvature = MIN_CURVATURE;
    let greatest = 0;
    for (let row = 0; row < curvatures.length; row++) greatest = Math.max(greatest, curvatures[row]!);
    entries.fill(0);
    for (let row = 0; row < curvatures.length; row++) {
      const curvature = curvatures[row]!;
      if (curvature < greatest * NEGLIGIBLE_CURVATURE) continue;
      totalCurvature += curvature;
      for (let first = starts[row]!, entry = first, end = starts[row + 1]!; entry < end; entry++) {
        const scaled = curvature * values[entry]!;
        const offset = places[entry]! * size;
        couplings[places[entry]!]! += scaled;
        for (let other = first; other <= entry; other++)
          entries[(offset + places[other]!) | 0]! += scaled * values[other]!;
      }
    }
    for (let row = 0; row < size; row++) {
      const share = couplings[row]! / totalCurvature;
      for (let column = 0; column <= row; column++)
        entries[column * size + row] = entries[row * size + column]! -= share * couplings[column]!;
      entries[row * size + row] = Math.max(entries[row * size + row]!, MIN_CURVATURE);
    }
    return { size, entries, couplings, totalCurvature };
  }
}
