import { KernelInstance, layOut } from '@regdata/wasm';
import { type SparseMatrix, heightOf } from '../features/sparse.js';
import gradientScanWasm from '../generated/gradient-scan.js';
import { LANES, LINE_BYTES, MAX_BATCH_FEATURES, SLOPES, STARTS, SUMS } from './gradient-layout.js';

export { LANES } from './gradient-layout.js';

/**
 * All threads share the matrix, so each copies a batch of columns at a time, small enough to stay in the CPU's
 * cache.
 */
const MAX_BATCH_ENTRIES = 1 << 13;

/** The function that `assembly/gradient-scan.ts` exports. */
interface Kernels {
  sumColumns(columnCount: number, rows: number, values: number): void;
}

/**
 * Finds the gradient by every feature, for several fits at once. It is in single precision, which is enough to say which
 * features deserve a closer look. No lane's result depends on the others.
 */
export class GradientScan {
  private readonly at: Readonly<Record<'rows' | 'values', number>>;
  private readonly wasm: KernelInstance<Kernels>;
  private readonly floats: Float32Array;
  private readonly gradients: Float32Array[] = [];

  constructor(private readonly columns: SparseMatrix) {
    // A batch has at least one column, which may have an entry for every document.
    const batchBytes = 4 * Math.max(MAX_BATCH_ENTRIES, columns.width);
    const at = (this.at = layOut(SLOPES + LINE_BYTES * columns.width, {
      rows: batchBytes,
      values: batchBytes,
      end: 0,
    }));
    this.wasm = new KernelInstance(gradientScanWasm, at.end);
    this.floats = new Float32Array(this.wasm.bytes.buffer);
  }

  /** Takes the slopes of up to {@link LANES} fits. The gradients that it returns are valid only until the next call. */
  of(slopes: readonly Float64Array[]): Float32Array[] {
    const { floats, columns } = this;
    const features = heightOf(columns);
    const gradients = slopes.map((own, lane) => {
      for (let row = 0, to = SLOPES / 4 + lane; row < own.length; row++, to += LANES)
        floats[to] = flushToZero(own[row]!);
      return (this.gradients[lane] ??= new Float32Array(features));
    });
    for (let first = 0, end; first < features; first = end) {
      end = this.sumBatch(first);
      for (let lane = 0; lane < gradients.length; lane++)
        copyLane(floats, SUMS / 4 + lane, gradients[lane]!, first, end);
    }
    return gradients;
  }

  /** Sums the batch of columns that begins at `first`, and returns the first feature of the next batch. */
  private sumBatch(first: number): number {
    const { at, wasm } = this;
    const { starts, indexes, values } = this.columns;
    const last = Math.min(first + MAX_BATCH_FEATURES, starts.length - 1);
    let end = first + 1;
    while (end < last && starts[end + 1]! - starts[first]! <= MAX_BATCH_ENTRIES) end++;
    wasm.integers.set(starts.subarray(first, end + 1), STARTS / 4);
    wasm.integers.set(indexes.subarray(starts[first], starts[end]), at.rows / 4);
    this.floats.set(values.subarray(starts[first], starts[end]), at.values / 4);
    wasm.kernels.sumColumns(end - first, at.rows, at.values);
    return end;
  }
}

function copyLane(
  sums: Float32Array,
  from: number,
  gradients: Float32Array,
  first: number,
  end: number,
): void {
  for (let feature = first, at = from; feature < end; feature++, at += LANES) gradients[feature] = sums[at]!;
}

/** Flushes a tiny slope to zero, because some CPUs are a hundred times slower on subnormal numbers. */
function flushToZero(slope: number): number {
  return Math.abs(slope) < 1e-20 ? 0 : slope;
}
