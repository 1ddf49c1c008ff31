import {
  I32,
  type Kernel,
  Machine,
  V128,
  i32,
  increase,
  kernel,
  layOut,
  loopWhile,
  set,
  v128,
} from '@regdata/wasm';
import { type SparseMatrix, heightOf } from '../features/sparse.js';

/** The fits that share one reading of the matrix. Their slopes for a document fill one line of the processor's cache. */
export const LANES = 16;
const LINE_BYTES = 4 * LANES;
/** The matrix is shared by all threads, so each copies in a piece at a time, which stays in the processor's cache. */
const [PIECE_ENTRIES, PIECE_FEATURES] = [1 << 13, 256];

type Layout = Record<'slopes' | 'sums' | 'starts' | 'rows' | 'values' | 'end', number>;

/** For each column of a piece and each lane, the sum of value × slopes[row]. Takes the bytes of the piece's starts. */
function sumColumns(at: Layout): Kernel {
  const integers = { length: I32, column: I32, entry: I32, end: I32, line: I32 };
  const variables = { ...integers, value: V128, a: V128, b: V128, c: V128, d: V128 };
  return kernel(variables, ({ length, column, entry, end, line, value, a, b, c, d }) => [
    loopWhile(
      i32.below(column, length),
      set(end, i32.shl(i32.sub(i32.load(at.starts + 4, column), i32.load(at.starts, 0)), 2)),
      [a, b, c, d].map((sum) => set(sum, v128.every(0))),
      loopWhile(
        i32.below(entry, end),
        set(line, i32.mul(i32.load(at.rows, entry), LINE_BYTES)),
        set(value, v128.loadSplat32(at.values, entry)),
        [a, b, c, d].map((sum, quarter) =>
          set(sum, v128.addFloats(sum, v128.mulFloats(value, v128.load(at.slopes + 16 * quarter, line)))),
        ),
        increase(entry, 4),
      ),
      [a, b, c, d].map((sum, quarter) => v128.store(at.sums + 16 * quarter, i32.mul(column, LANES), sum)),
      increase(column, 4),
    ),
    end,
  ]);
}

/**
 * Finds the gradient by every feature, for several fits at once. It is in single precision, which is enough to say which
 * features deserve a closer look. No lane's result depends on the others.
 */
export class GradientScan {
  private readonly at: Layout;
  private readonly machine: Machine<'sumColumns'>;
  private readonly floats: Float32Array;
  private readonly gradients: Float32Array[] = [];

  constructor(private readonly columns: SparseMatrix) {
    const pieceBytes = 4 * Math.max(PIECE_ENTRIES, columns.width);
    this.at = layOut({
      slopes: LINE_BYTES * columns.width,
      sums: LINE_BYTES * PIECE_FEATURES,
      starts: 4 * (PIECE_FEATURES + 1),
      rows: pieceBytes,
      values: pieceBytes,
      end: 0,
    });
    this.machine = new Machine({ sumColumns: sumColumns(this.at) }, [], this.at.end);
    this.floats = new Float32Array(this.machine.bytes.buffer);
  }

  /** Takes the slopes of up to {@link LANES} fits. What it returns is good until the next call. */
  of(slopes: readonly Float64Array[]): Float32Array[] {
    const { at, floats, columns } = this;
    const features = heightOf(columns);
    const gradients = slopes.map((own, lane) => {
      for (let row = 0, to = at.slopes / 4 + lane; row < own.length; row++, to += LANES)
        floats[to] = flushed(own[row]!);
      return (this.gradients[lane] ??= new Float32Array(features));
    });
    for (let first = 0, end; first < features; first = end) {
      end = this.sumPiece(first);
      for (let lane = 0; lane < gradients.length; lane++)
        copyLane(floats, at.sums / 4 + lane, gradients[lane]!, first, end);
    }
    return gradients;
  }

  /** Returns the feature after the piece. */
  private sumPiece(first: number): number {
    const { at, machine } = this;
    const { starts, indexes, values } = this.columns;
    const last = Math.min(first + PIECE_FEATURES, starts.length - 1);
    let end = first + 1;
    while (end < last && starts[end + 1]! - starts[first]! <= PIECE_ENTRIES) end++;
    machine.integers.set(starts.subarray(first, end + 1), at.starts / 4);
    machine.integers.set(indexes.subarray(starts[first], starts[end]), at.rows / 4);
    this.floats.set(values.subarray(starts[first], starts[end]), at.values / 4);
    machine.kernels.sumColumns(4 * (end - first), 0);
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

/** Some processors are a hundred times slower on numbers too small for full precision. */
function flushed(slope: number): number {
  return Math.abs(slope) < 1e-20 ? 0 : slope;
}
