import type { Logit } from '../logit/lasso-logit.js';

/** The weights of many logits, by feature. Plain data, which another thread can be given. */
export interface LogitWeights {
  readonly intercepts: Float64Array;
  /** The offset in `entries` where each feature's entries begin. The last element is the total length. */
  readonly starts: Int32Array;
  /** Pairs of a logit's number and its weight (the bits of a 32-bit float), interleaved to share a cache line. */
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
