import type { Leaves } from './forest.js';

const scratch = new Float32Array(1);
const scratchBits = new Int32Array(scratch.buffer);

/**
 * Rounds a positive threshold down to a 32-bit float. Feature values are 32-bit floats, so the rounded threshold splits
 * them exactly as the original does.
 */
export function narrowThreshold(threshold: number): number {
  scratch[0] = threshold;
  if (scratch[0] > threshold) scratchBits[0]!--;
  return scratch[0];
}

/** Deduplicates a forest's leaves, and numbers them in order of first appearance. */
export class LeafTable {
  private readonly numbers = new Map<string, number>();
  private readonly starts = [0];
  private readonly outputs: number[] = [];
  private readonly shares: number[] = [];

  /** Returns the number of a leaf, which is given as a flat list of pairs: an output and its share. */
  numberOf(pairs: readonly number[]): number {
    const key = pairs.join();
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    for (let at = 0; at < pairs.length; at += 2) {
      this.outputs.push(pairs[at]!);
      this.shares.push(pairs[at + 1]!);
    }
    this.starts.push(this.outputs.length);
    this.numbers.set(key, this.numbers.size);
    return this.numbers.size - 1;
  }

  finish(): Leaves {
    return {
      starts: Int32Array.from(this.starts),
      outputs: Int32Array.from(this.outputs),
      shares: Float64Array.from(this.shares),
    };
  }
}
