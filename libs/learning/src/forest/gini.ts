import type { Candidate } from './candidates.js';

/** What a forest is to predict. */
export interface Targets {
  /** For each document, the outputs that it is positive for. */
  readonly outputsByRow: readonly (readonly number[])[];
  /** How many industries share each output. */
  readonly multiplicities: readonly number[];
}

export interface Split {
  readonly feature: number;
  readonly threshold: number;
  /** The rows above the threshold. */
  readonly above: readonly number[];
}

/**
 * The Gini impurity of one node at a time, summed over outputs. Lowering it is the same as raising
 * Σ positives² / documents over both sides, which changes by a few terms as each document changes side.
 */
export class GiniNode {
  weight = 0;
  /** The outputs with a positive in the node, and the weight of each output's positives. */
  outputs: number[] = [];
  readonly positives: Float64Array;
  private readonly positivesAbove: Float64Array;

  /** `weights` says how often the bootstrap drew each row. */
  constructor(
    private readonly targets: Targets,
    private readonly weights: Int32Array,
  ) {
    this.positives = new Float64Array(targets.multiplicities.length);
    this.positivesAbove = new Float64Array(targets.multiplicities.length);
  }

  load(rows: Iterable<number>): void {
    const { positives, weights } = this;
    for (const output of this.outputs) positives[output] = 0;
    this.outputs = [];
    this.weight = 0;
    for (const row of rows) {
      this.weight += weights[row]!;
      for (const output of this.targets.outputsByRow[row]!) {
        if (positives[output] === 0) this.outputs.push(output);
        positives[output]! += weights[row]!;
      }
    }
  }

  get isPure(): boolean {
    return this.outputs.every((output) => this.positives[output] === this.weight);
  }

  /** `candidates` have their entries in descending order, and each varies in the node. */
  bestSplit(candidates: readonly Candidate[]): Split | null {
    const { positives, positivesAbove, weights } = this;
    const { outputsByRow, multiplicities } = this.targets;
    const squares = this.outputs.reduce(
      (sum, output) => sum + multiplicities[output]! * positives[output]! ** 2,
      0,
    );
    let best: { candidate: Candidate; above: number; score: number } | null = null;
    for (const candidate of candidates) {
      const { entries } = candidate;
      let [weightAbove, squaresAbove, squaresBelow] = [0, 0, squares];
      for (let at = 0; at < entries.length; at++) {
        const { row, value } = entries[at]!;
        const weight = weights[row]!;
        weightAbove += weight;
        for (const output of outputsByRow[row]!) {
          const above = positivesAbove[output]!;
          squaresAbove += multiplicities[output]! * weight * (2 * above + weight);
          squaresBelow -= multiplicities[output]! * weight * (2 * (positives[output]! - above) - weight);
          positivesAbove[output] = above + weight;
        }
        if (weightAbove === this.weight || value === entries[at + 1]?.value) continue;
        const score = squaresAbove / weightAbove + squaresBelow / (this.weight - weightAbove);
        if (!best || score > best.score) best = { candidate, above: at + 1, score };
      }
      for (const { row } of entries) for (const output of outputsByRow[row]!) positivesAbove[output] = 0;
    }
    if (!best) return null;
    const { feature, entries } = best.candidate;
    const threshold = (entries[best.above - 1]!.value + (entries[best.above]?.value ?? 0)) / 2;
    return { feature, threshold, above: entries.slice(0, best.above).map(({ row }) => row) };
  }
}
