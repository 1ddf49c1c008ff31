import {
  F64,
  I32,
  type Kernel,
  Machine,
  f64,
  i32,
  increase,
  kernel,
  layOut,
  loopWhile,
  set,
} from '@regdata/wasm';
import type { SparseVector } from '../features/sparse.js';
import type { LogitWeights } from './logit-weights.js';

/** The features that the kernels take in one call. Their entries must stay in the processor's cache between two loops. */
const FEATURES_AT_ONCE = 512;
const ENTRY_BYTES = 8;
/** Of each feature that has entries: its value, their start and end, and a field that is written only to fetch them. */
const [VALUE, START, END, FETCHED, RUN_BYTES] = [0, 4, 8, 12, 16];

type Layout = Record<'margins' | 'features' | 'values' | 'runs' | 'starts' | 'entries' | 'end', number>;

const { sub, xor, shl, below } = i32;

/** With no branch, so that the processor fetches many features' entries from memory at once. Returns the end of the runs. */
function findRuns(at: Layout): Kernel {
  const variables = { length: I32, out: I32, place: I32, feature: I32, start: I32, end: I32 };
  return kernel(variables, ({ length, out, place, feature, start, end }) => [
    loopWhile(
      below(place, length),
      set(feature, shl(i32.load(at.features, place), 2)),
      set(start, shl(i32.load(at.starts, feature), 2)),
      set(end, shl(i32.load(at.starts + 4, feature), 2)),
      i32.store(at.runs + VALUE, out, i32.load(at.values, place)),
      i32.store(at.runs + START, out, start),
      i32.store(at.runs + END, out, end),
      increase(out, i32.mul(below(start, end), RUN_BYTES)),
      increase(place, 4),
    ),
    set(place, 0),
    loopWhile(
      below(place, out),
      set(start, i32.load(at.entries, i32.load(at.runs + START, place))),
      set(end, i32.load(at.entries, sub(i32.load(at.runs + END, place), 4))),
      i32.store(at.runs + FETCHED, place, xor(start, end)),
      increase(place, RUN_BYTES),
    ),
    out,
  ]);
}

function addRuns(at: Layout): Kernel {
  const variables = { length: I32, run: I32, entry: I32, end: I32, margin: I32, value: F64 };
  return kernel(variables, ({ length, run, entry, end, margin, value }) => [
    loopWhile(
      below(run, length),
      set(value, f64.load32(at.runs + VALUE, run)),
      set(entry, i32.load(at.runs + START, run)),
      set(end, i32.load(at.runs + END, run)),
      loopWhile(
        below(entry, end),
        set(margin, shl(i32.load(at.entries, entry), 3)),
        f64.store(
          at.margins,
          margin,
          f64.add(f64.load(at.margins, margin), f64.mul(value, f64.load32(at.entries + 4, entry))),
        ),
        increase(entry, ENTRY_BYTES),
      ),
      increase(run, RUN_BYTES),
    ),
    run,
  ]);
}

/** Computes every logit's margin. */
export class Margins {
  private readonly kernels: Machine<'findRuns' | 'addRuns'>['kernels'];
  private readonly intercepts: Float64Array;
  private readonly margins: Float64Array;
  private readonly features: Int32Array;
  private readonly values: Float32Array;

  constructor({ intercepts, starts, entries }: LogitWeights) {
    const at = layOut({
      margins: intercepts.byteLength,
      features: 4 * FEATURES_AT_ONCE,
      values: 4 * FEATURES_AT_ONCE,
      runs: RUN_BYTES * FEATURES_AT_ONCE,
      starts: starts.byteLength,
      entries: entries.byteLength,
      end: 0,
    });
    const { kernels, integers } = new Machine({ findRuns: findRuns(at), addRuns: addRuns(at) }, [], at.end);
    integers.set(starts, at.starts / 4);
    integers.set(entries, at.entries / 4);
    this.kernels = kernels;
    this.intercepts = intercepts;
    this.margins = new Float64Array(integers.buffer, at.margins, intercepts.length);
    this.features = new Int32Array(integers.buffer, at.features, FEATURES_AT_ONCE);
    this.values = new Float32Array(integers.buffer, at.values, FEATURES_AT_ONCE);
  }

  /** They are good until the next call. */
  of({ indexes, values }: SparseVector): Float64Array {
    this.margins.set(this.intercepts);
    for (let from = 0; from < indexes.length; from += FEATURES_AT_ONCE) {
      const some = indexes.subarray(from, from + FEATURES_AT_ONCE);
      this.features.set(some);
      this.values.set(values.subarray(from, from + FEATURES_AT_ONCE));
      this.kernels.addRuns(this.kernels.findRuns(some.byteLength, 0), 0);
    }
    return this.margins;
  }
}
