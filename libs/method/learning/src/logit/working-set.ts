import { Machine, layOut } from '@regdata/wasm';
import { type SparseMatrix, heightOf } from '../features/sparse.js';
import * as field from './column-kernels.js';
import { sum } from './vectors.js';

/** Keeps a step finite where the model is so sure that the curvature vanishes. */
const MIN_CURVATURE = 1e-10;
/** Thinned values have 32 bits, so this much of a curvature can go missing though no document does. */
const ROUNDING = 2e-7;
/** Pages that are never touched cost nothing, and growing is slow. */
const MAX_BYTES_AT_FIRST = 1 << 28;
/** Columns stay loaded until they fill this, since the fits that take turns want many of the same ones. */
const LOADED_BYTES = 96 << 20;
/** A visit to a column costs as much as so many entries, before it reads any. */
const VISIT_ENTRIES = 40;

/** The loss to second order, by the features of a working set and the intercept. */
export interface Expansion {
  readonly gradients: Float64Array;
  readonly curvatures: Float64Array;
  /** The part of each curvature that comes from documents which were thinned out. */
  readonly ridges: Float64Array;
  /** Each weight's second derivative with the intercept. */
  readonly couplings: Float64Array;
  readonly interceptGradient: number;
  readonly interceptCurvature: number;
  /** What {@link WorkingSet.addScaled} has added up: how far each kept document's margin has moved, times its root. */
  readonly fitted: Float64Array;
}

/** The columns of the few features that a fit is moving, where the kernels can reach them. Fits take turns with it. */
export class WorkingSet {
  private readonly at: field.Layout;
  private readonly machine: Machine<keyof ReturnType<typeof field.columnKernels>>;
  private numbers: Float64Array = new Float64Array(0);
  /** By feature, where its whole column begins, or 0. */
  private readonly loadedAt: Int32Array;
  private loadedEnd: number;
  /** Where each whole column begins, and the bytes of either half of it. */
  private whole = new Int32Array(0);
  private halves = new Int32Array(0);
  /** Where each thinned column begins, and last where they end. */
  private thinned = new Int32Array(1);

  constructor(private readonly columns: SparseMatrix) {
    const vector = 8 * (columns.width + 1);
    this.at = layOut({
      numbers: 8 * field.NUMBERS,
      documents: field.DOCUMENT_BYTES * (columns.width + 1),
      roots: vector,
      fitted: vector,
      shifts: vector,
      columns: 0,
    });
    const bytes = this.at.columns + Math.min(32 * columns.indexes.length, MAX_BYTES_AT_FIRST);
    this.machine = new Machine(field.columnKernels(this.at), [], bytes);
    this.loadedAt = new Int32Array(heightOf(columns));
    this.loadedEnd = this.at.columns;
  }

  load(features: Int32Array): void {
    const { starts, indexes, values, width } = this.columns;
    const { loadedAt } = this;
    const [whole, halves] = [new Int32Array(features.length), new Int32Array(features.length)];
    let bytes = 0;
    for (let at = 0; at < features.length; at++) {
      const entries = starts[features[at]! + 1]! - starts[features[at]!]!;
      halves[at] = 4 * field.BLOCK_ENTRIES * Math.ceil(entries / field.BLOCK_ENTRIES);
      bytes += 2 * halves[at]!;
    }
    if (this.loadedEnd > LOADED_BYTES) {
      loadedAt.fill(0);
      this.loadedEnd = this.at.columns;
    }
    // At worst all are new, and none is thinned.
    this.machine.reserve(this.loadedEnd + 2 * bytes + field.BLOCK_BYTES);
    const { integers } = this.machine;
    const floats = new Float32Array(integers.buffer);
    this.numbers = new Float64Array(integers.buffer, this.at.numbers, field.NUMBERS);
    for (let at = 0; at < features.length; at++) {
      const feature = features[at]!;
      whole[at] = loadedAt[feature] ||= this.loadedEnd;
      if (whole[at] !== this.loadedEnd) continue;
      const [from, to] = [starts[feature]!, starts[feature + 1]!];
      const [first, half] = [this.loadedEnd / 4, halves[at]! / 4];
      integers.set(indexes.subarray(from, to), first);
      floats.set(values.subarray(from, to), first + half);
      // The padding belongs to a document after the last, which is always thinned out.
      for (let entry = to - from; entry < half; entry++) {
        integers[first + entry] = width;
        floats[first + half + entry] = 0;
      }
      this.loadedEnd += 2 * halves[at]!;
    }
    [this.whole, this.halves] = [whole, halves];
    this.thinned = new Int32Array(whole.length + 1).fill(this.loadedEnd);
  }

  /** Takes the places of the columns that stay, ascending. */
  keepOnly(kept: Int32Array): void {
    const { whole, halves } = this;
    this.whole = kept.map((at) => whole[at]!);
    this.halves = kept.map((at) => halves[at]!);
  }

  /**
   * Takes the first and second derivatives of the loss by each document's margin. A document with less than `thinBelow`
   * times the mean curvature counts only in the gradient and the Hessian's diagonal.
   */
  expand(slopes: Float64Array, documentCurvatures: Float64Array, thinBelow: number): Expansion {
    const { machine, whole, thinned, numbers } = this;
    const intercept = this.setDocuments(slopes, documentCurvatures, thinBelow);
    const byFeature = (): Float64Array => new Float64Array(whole.length);
    const [gradients, curvatures, ridges, couplings] = [byFeature(), byFeature(), byFeature(), byFeature()];
    const out = this.at.numbers / 4 + 2 * field.OUT;
    for (let at = 0; at < gradients.length; at++) {
      machine.integers[out] = thinned[at]!;
      thinned[at + 1] = machine.kernels.thin(whole[at]!, this.halves[at]!);
      machine.kernels.weigh(thinned[at]!, thinned[at + 1]!);
      gradients[at] = numbers[field.SUM]!;
      const thinnedOut = numbers[field.SQUARES]! - numbers[field.KEPT_SQUARES]!;
      ridges[at] = (thinnedOut > ROUNDING * numbers[field.SQUARES]! ? thinnedOut : 0) + MIN_CURVATURE;
      curvatures[at] = numbers[field.KEPT_SQUARES]! + ridges[at]!;
      couplings[at] = numbers[field.COUPLING]!;
    }
    return { gradients, curvatures, ridges, couplings, ...intercept };
  }

  /** What a visit to a thinned column costs, in entries. */
  costOf(at: number): number {
    return (this.thinned[at + 1]! - this.thinned[at]!) / field.ENTRY_BYTES + VISIT_ENTRIES;
  }

  /** A thinned column times `fitted`. */
  dot(at: number): number {
    this.machine.kernels.dot(this.thinned[at]!, this.thinned[at + 1]!);
    return this.numbers[field.SUM]!;
  }

  addScaled(at: number, scale: number): void {
    this.numbers[field.SCALE] = scale;
    this.machine.kernels.addScaled(this.thinned[at]!, this.thinned[at + 1]!);
  }

  /** How far every document's margin moves with these steps. It is good until the next call. */
  shiftsBy(steps: Float64Array, interceptStep: number): Float64Array {
    const { machine, whole, numbers } = this;
    const shifts = new Float64Array(machine.bytes.buffer, this.at.shifts, this.columns.width);
    shifts.fill(interceptStep);
    for (let at = 0; at < steps.length; at++) {
      if (steps[at] === 0) continue;
      numbers[field.SCALE] = steps[at]!;
      machine.kernels.shift(whole[at]!, this.halves[at]!);
    }
    return shifts;
  }

  private setDocuments(
    slopes: Float64Array,
    curvatures: Float64Array,
    thinBelow: number,
  ): Pick<Expansion, 'interceptGradient' | 'interceptCurvature' | 'fitted'> {
    const { buffer } = this.machine.bytes;
    const doubles = new Float64Array(buffer, this.at.documents + field.SLOPE, 2 * slopes.length);
    const floats = new Float32Array(buffer, this.at.documents + field.ROOT);
    const integers = new Int32Array(buffer, this.at.documents + field.PLACE);
    const roots = new Float64Array(buffer, this.at.roots, slopes.length + 1);
    const least = (thinBelow * sum(curvatures)) / curvatures.length;
    let kept = 0;
    let interceptCurvature = MIN_CURVATURE;
    for (let row = 0; row < slopes.length; row++) {
      const root = Math.fround(Math.sqrt(curvatures[row]!));
      const isKept = curvatures[row]! > least;
      if (isKept) roots[++kept] = root;
      doubles[2 * row] = slopes[row]!;
      floats[4 * row] = root;
      integers[4 * row] = isKept ? 8 * kept : 0;
      interceptCurvature += root * root;
    }
    const fitted = new Float64Array(buffer, this.at.fitted, kept + 1).fill(0);
    return { interceptGradient: sum(slopes), interceptCurvature, fitted };
  }
}
