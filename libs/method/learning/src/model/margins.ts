import { KernelInstance, layOut } from '@regdata/wasm';
import type { SparseVector } from '../features/sparse.js';
import marginsWasm from '../generated/margins.js';
import type { LogitWeights } from './logit-weights.js';
import { FEATURES, MARGINS, MAX_BATCH_FEATURES, VALUES } from './margins-layout.js';

/** The function that `assembly/margins.ts` exports. */
interface Kernels {
  addFeatures(featureCount: number, starts: number, entries: number): void;
}

/** Computes every logit's margin: its intercept plus the dot product of its weights and a document's features. */
export class Margins {
  private readonly kernels: Kernels;
  private readonly at: Readonly<Record<'starts' | 'entries', number>>;
  private readonly intercepts: Float64Array;
  private readonly margins: Float64Array;
  private readonly features: Int32Array;
  private readonly values: Float32Array;

  constructor({ intercepts, starts, entries }: LogitWeights) {
    const at = layOut(MARGINS + intercepts.byteLength, {
      starts: starts.byteLength,
      entries: entries.byteLength,
      end: 0,
    });
    const { kernels, integers } = new KernelInstance<Kernels>(marginsWasm, at.end);
    integers.set(starts, at.starts / 4);
    integers.set(entries, at.entries / 4);
    this.kernels = kernels;
    this.at = at;
    this.intercepts = intercepts;
    this.margins = new Float64Array(integers.buffer, MARGINS, intercepts.length);
    this.features = new Int32Array(integers.buffer, FEATURES, MAX_BATCH_FEATURES);
    this.values = new Float32Array(integers.buffer, VALUES, MAX_BATCH_FEATURES);
  }

  /** Returns the margins, which are valid only until the next call. */
  of({ indexes, values }: SparseVector): Float64Array {
    this.margins.set(this.intercepts);
    for (let from = 0; from < indexes.length; from += MAX_BATCH_FEATURES) {
      const batch = indexes.subarray(from, from + MAX_BATCH_FEATURES);
      this.features.set(batch);
      this.values.set(values.subarray(from, from + MAX_BATCH_FEATURES));
      this.kernels.addFeatures(batch.length, this.at.starts, this.at.entries);
    }
    return this.margins;
  }
}
