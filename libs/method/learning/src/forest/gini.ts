import type { Candidates } from './candidates.js';
import { type LabelBlocks, LabelCounts } from './label-blocks.js';

export interface Split {
  readonly feature: number;
  readonly threshold: number;
  /** The rows above the threshold. */
  readonly above: Int32Array;
}

/**
 * Finds the best split of one node at a time, by Gini impurity summed over the outputs. Minimising the impurity is the
 * same as maximising Σ positives² / documents over both sides, which can be updated cheaply as each document changes
 * side.
 */
export class GiniNode {
  weight = 0;
  private rows: Int32Array = new Int32Array(0);
  private readonly all: LabelCounts;
  private readonly above: LabelCounts;
  /** For each row, the node's positive counts summed over the industries that the row is labelled with. */
  private readonly shared: Float64Array;

  /** `weights` says how often the bootstrap drew each row. */
  constructor(
    labels: LabelBlocks,
    private readonly weights: Int32Array,
  ) {
    this.all = new LabelCounts(labels);
    this.above = new LabelCounts(labels);
    this.shared = new Float64Array(weights.length);
  }

  load(rows: Int32Array): void {
    const { all, weights } = this;
    all.clear();
    this.rows = rows;
    this.weight = 0;
    for (let at = 0; at < rows.length; at++) {
      this.weight += weights[rows[at]!]!;
      all.add(rows[at]!, weights[rows[at]!]!);
    }
  }

  /**
   * Whether all documents in the node have the same labels. No count exceeds the node's weight, so the equation holds
   * only when every count is either that weight or zero.
   */
  get isPure(): boolean {
    return this.all.squares === this.weight * this.all.sum;
  }

  bestSplit({ count, features, starts, rows, values }: Candidates): Split | null {
    const { all, above, shared, weights, weight } = this;
    for (let at = 0; at < this.rows.length; at++) shared[this.rows[at]!] = all.sharedWith(this.rows[at]!);
    let [best, bestEnd, bestScore] = [-1, 0, -1];
    for (let candidate = 0; candidate < count; candidate++) {
      let weightAbove = 0;
      let product = 0;
      above.clear();
      for (let at = starts[candidate]!, end = starts[candidate + 1]!; at < end; at++) {
        const row = rows[at]!;
        weightAbove += weights[row]!;
        product += weights[row]! * shared[row]!;
        above.add(row, weights[row]!);
        if (weightAbove === weight || (at + 1 < end && values[at] === values[at + 1])) continue;
        const squaresBelow = all.squares - 2 * product + above.squares;
        const score = above.squares / weightAbove + squaresBelow / (weight - weightAbove);
        if (score <= bestScore) continue;
        best = candidate;
        bestEnd = at + 1;
        bestScore = score;
      }
    }
    if (best < 0) return null;
    const threshold = (values[bestEnd - 1]! + (bestEnd < starts[best + 1]! ? values[bestEnd]! : 0)) / 2;
    return { feature: features[best]!, threshold, above: rows.slice(starts[best], bestEnd) };
  }
}
