import type { SparseVector } from '../features/sparse.js';
import type { Logit } from '../logit/lasso-logit.js';

/** The weights of many logits, by feature. Plain data, which another thread can be given. */
export interface LogitWeights {
  readonly intercepts: Float64Array;
  /** Where each feature's entries begin, and last where they all end. */
  readonly starts: Int32Array;
  /** A logit's number and then its weight, as a 32-bit float, so that the two share a line of the processor's cache. */
  readonly entries: Int32Array;
}

export function weightsByFeature(logits: readonly Logit[], width: number): LogitWeights {
  const starts = new Int32Array(width + 1);
  for (const { features } of logits) for (let at = 0; at < features.length; at++) starts[features[at]!]! += 2;
  for (let feature = 0; feature < width; feature++) starts[feature + 1]! += starts[feature]!;
  const entries = new Int32Array(starts[width]!);
  const floats = new Float32Array(entries.buffer);
  for (let logit = logits.length - 1; logit >= 0; logit--) {
    const { features, weights } = logits[logit]!;
    for (let at = 0; at < features.length; at++) {
      const place = (starts[features[at]!]! -= 2);
      entries[place] = logit;
      floats[place + 1] = weights[at]!;
    }
  }
  return { intercepts: Float64Array.from(logits, ({ intercept }) => intercept), starts, entries };
}

/** Computes every logit's margin. */
export class Margins {
  private readonly floats: Float32Array;
  private readonly margins: Float64Array;
  /** Of each feature of the text that has entries: its place, their start and end, and a field that is written only to fetch them. */
  private runs = new Int32Array(0);

  constructor(private readonly weights: LogitWeights) {
    this.floats = new Float32Array(weights.entries.buffer);
    this.margins = weights.intercepts.slice();
  }

  /** They are good until the next call. */
  of({ indexes, values }: SparseVector): Float64Array {
    const { floats, margins } = this;
    const { entries, intercepts } = this.weights;
    const length = this.findRuns(indexes);
    const { runs } = this;
    margins.set(intercepts);
    for (let run = 0; run < length; run += 4) {
      const value = values[runs[run]!]!;
      for (let entry = runs[run + 1]!, end = runs[run + 2]!; entry < end; entry += 2)
        margins[entries[entry]!]! += value * floats[entry + 1]!;
    }
    return margins;
  }

  /** With no branch, so that the processor fetches many features' entries from memory at once. */
  private findRuns(features: Int32Array): number {
    if (this.runs.length < 4 * features.length) this.runs = new Int32Array(8 * features.length);
    const { runs } = this;
    const { starts, entries } = this.weights;
    let length = 0;
    for (let at = 0; at < features.length; at++) {
      const start = starts[features[at]!]!;
      const end = starts[features[at]! + 1]!;
      runs[length] = at;
      runs[length + 1] = start;
      runs[length + 2] = end;
      length = (length + (((start - end) >>> 31) << 2)) | 0;
    }
    for (let run = 0; run < length; run += 4)
      runs[run + 3] = entries[runs[run + 1]!]! ^ entries[runs[run + 2]! - 1]!;
    return length;
  }
}
