import { KernelInstance, layOut } from '@regdata/wasm';
import { type SparseMatrix, heightOf } from '../features/sparse.js';
import columnsWasm from '../generated/columns.js';
import * as layout from './column-layout.js';
import { sum } from './vectors.js';

/** This floor keeps a step finite where the model is so sure that the curvature vanishes. */
const MIN_CURVATURE = 1e-10;
/** Thinned values are 32-bit floats, so rounding alone can lose this share of a curvature. */
const ROUNDING = 2e-7;
/** Memory is reserved generously, because untouched pages cost nothing and growing is slow. */
const MAX_INITIAL_BYTES = 1 << 28;
/** Columns stay loaded until they fill this, since the fits that take turns want many of the same ones. */
const MAX_LOADED_BYTES = 96 << 20;
/** The fixed cost of a kernel call equals that of reading this many entries. */
const CALL_COST_ENTRIES = 40;

/** The functions that `assembly/columns.ts` exports. That file also defines whole and thinned columns. */
interface Kernels {
  thin(column: number, arrayBytes: number, thinned: number, documents: number): number;
  secondDerivatives(start: number, end: number, roots: number): void;
  dot(start: number, end: number): number;
  addToFitted(start: number, end: number, scale: number): void;
  addToShifts(column: number, arrayBytes: number, scale: number, shifts: number): void;
}

/** The second-order Taylor expansion of the loss, in the working set's weights and the intercept. */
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

/** Holds, in the kernels' memory, the columns of the few features that a fit is updating. Fits take turns to use it. */
export class WorkingSet {
  private readonly at: Readonly<Record<'documents' | 'roots' | 'shifts' | 'columns', number>>;
  private readonly wasm: KernelInstance<Kernels>;
  private scalars: Float64Array = new Float64Array(0);
  /** The address of each feature's whole column, or 0 if it is not loaded. */
  private readonly loadedAt: Int32Array;
  private loadedEnd: number;
  /**
   * The address of each whole column in the set, and the size of its array of rows, which equals that of its
   * values.
   */
  private whole = new Int32Array(0);
  private arrayBytes = new Int32Array(0);
  /** The address of each thinned column, followed by the end of the last. */
  private thinned = new Int32Array(1);

  constructor(private readonly columns: SparseMatrix) {
    const vector = 8 * (columns.width + 1);
    this.at = layOut(layout.FITTED + vector, {
      documents: layout.DOCUMENT_BYTES * (columns.width + 1),
      roots: vector,
      shifts: vector,
      columns: 0,
    });
    const bytes = this.at.columns + Math.min(32 * columns.indexes.length, MAX_INITIAL_BYTES);
    this.wasm = new KernelInstance(columnsWasm, bytes);
    this.loadedAt = new Int32Array(heightOf(columns));
    this.loadedEnd = this.at.columns;
  }

  load(features: Int32Array): void {
    const { starts, indexes, values, width } = this.columns;
    const { loadedAt } = this;
    const [whole, arrayBytes] = [new Int32Array(features.length), new Int32Array(features.length)];
    let bytes = 0;
    for (let at = 0; at < features.length; at++) {
      const entries = starts[features[at]! + 1]! - starts[features[at]!]!;
      arrayBytes[at] = 4 * layout.BLOCK_ENTRIES * Math.ceil(entries / layout.BLOCK_ENTRIES);
      bytes += 2 * arrayBytes[at]!;
    }
    if (this.loadedEnd > MAX_LOADED_BYTES) {
      loadedAt.fill(0);
      this.loadedEnd = this.at.columns;
    }
    // In the worst case every column has yet to be loaded, and thinning removes no entry.
    this.wasm.reserve(this.loadedEnd + 2 * bytes + layout.BLOCK_BYTES);
    const { integers } = this.wasm;
    const floats = new Float32Array(integers.buffer);
    this.scalars = new Float64Array(integers.buffer, 0, layout.SCALARS);
    for (let at = 0; at < features.length; at++) {
      const feature = features[at]!;
      whole[at] = loadedAt[feature] ||= this.loadedEnd;
      if (whole[at] !== this.loadedEnd) continue;
      const [from, to] = [starts[feature]!, starts[feature + 1]!];
      const [first, paddedEntries] = [this.loadedEnd / 4, arrayBytes[at]! / 4];
      integers.set(indexes.subarray(from, to), first);
      floats.set(values.subarray(from, to), first + paddedEntries);
      // The padding belongs to a document after the last, which is always thinned out.
      for (let entry = to - from; entry < paddedEntries; entry++) {
        integers[first + entry] = width;
        floats[first + paddedEntries + entry] = 0;
      }
      this.loadedEnd += 2 * arrayBytes[at]!;
    }
    [this.whole, this.arrayBytes] = [whole, arrayBytes];
    this.thinned = new Int32Array(whole.length + 1).fill(this.loadedEnd);
  }

  /** Drops all columns but those at the given indexes in the set, which must ascend. */
  keepOnly(kept: Int32Array): void {
    const { whole, arrayBytes } = this;
    this.whole = kept.map((at) => whole[at]!);
    this.arrayBytes = kept.map((at) => arrayBytes[at]!);
  }

  /**
   * Takes the first and second derivatives of the loss by each document's margin. A document with less than `thinBelow`
   * times the mean curvature counts only in the gradient and the Hessian's diagonal.
   */
  expand(slopes: Float64Array, documentCurvatures: Float64Array, thinBelow: number): Expansion {
    const { wasm, whole, thinned, scalars } = this;
    const intercept = this.setDocuments(slopes, documentCurvatures, thinBelow);
    const byFeature = (): Float64Array => new Float64Array(whole.length);
    const [gradients, curvatures, ridges, couplings] = [byFeature(), byFeature(), byFeature(), byFeature()];
    for (let at = 0; at < gradients.length; at++) {
      thinned[at + 1] = wasm.kernels.thin(whole[at]!, this.arrayBytes[at]!, thinned[at]!, this.at.documents);
      wasm.kernels.secondDerivatives(thinned[at]!, thinned[at + 1]!, this.at.roots);
      gradients[at] = scalars[layout.SUM]!;
      const thinnedOut = scalars[layout.SQUARES]! - scalars[layout.KEPT_SQUARES]!;
      ridges[at] = (thinnedOut > ROUNDING * scalars[layout.SQUARES]! ? thinnedOut : 0) + MIN_CURVATURE;
      curvatures[at] = scalars[layout.KEPT_SQUARES]! + ridges[at]!;
      couplings[at] = scalars[layout.COUPLING]!;
    }
    return { gradients, curvatures, ridges, couplings, ...intercept };
  }

  /** Returns the cost of one pass over a thinned column, in entries. */
  costOf(at: number): number {
    return (this.thinned[at + 1]! - this.thinned[at]!) / layout.ENTRY_BYTES + CALL_COST_ENTRIES;
  }

  /** Returns the dot product of a thinned column and `fitted`. */
  dot(at: number): number {
    return this.wasm.kernels.dot(this.thinned[at]!, this.thinned[at + 1]!);
  }

  /** Adds `scale` times a thinned column to `fitted`. */
  addScaled(at: number, scale: number): void {
    this.wasm.kernels.addToFitted(this.thinned[at]!, this.thinned[at + 1]!, scale);
  }

  /** Returns how far each document's margin moves with these steps. The result is valid only until the next call. */
  shiftsBy(steps: Float64Array, interceptStep: number): Float64Array {
    const { wasm, whole } = this;
    const shifts = new Float64Array(wasm.bytes.buffer, this.at.shifts, this.columns.width);
    shifts.fill(interceptStep);
    for (let at = 0; at < steps.length; at++) {
      if (steps[at] === 0) continue;
      wasm.kernels.addToShifts(whole[at]!, this.arrayBytes[at]!, steps[at]!, this.at.shifts);
    }
    return shifts;
  }

  private setDocuments(
    slopes: Float64Array,
    curvatures: Float64Array,
    thinBelow: number,
  ): Pick<Expansion, 'interceptGradient' | 'interceptCurvature' | 'fitted'> {
    const { buffer } = this.wasm.bytes;
    const doubles = new Float64Array(buffer, this.at.documents + layout.SLOPE, 2 * slopes.length);
    const floats = new Float32Array(buffer, this.at.documents + layout.ROOT);
    const integers = new Int32Array(buffer, this.at.documents + layout.POSITION);
    const roots = new Float64Array(buffer, this.at.roots, slopes.length + 1);
    const threshold = (thinBelow * sum(curvatures)) / curvatures.length;
    let kept = 0;
    let interceptCurvature = MIN_CURVATURE;
    for (let row = 0; row < slopes.length; row++) {
      const root = Math.fround(Math.sqrt(curvatures[row]!));
      const isKept = curvatures[row]! > threshold;
      if (isKept) roots[++kept] = root;
      doubles[2 * row] = slopes[row]!;
      floats[4 * row] = root;
      integers[4 * row] = isKept ? 8 * kept : 0;
      interceptCurvature += root * root;
    }
    const fitted = new Float64Array(buffer, layout.FITTED, kept + 1).fill(0);
    return { interceptGradient: sum(slopes), interceptCurvature, fitted };
  }
}
