import { type SparseMatrix, type SparseVector, heightOf, vectorAt } from '../features/sparse.js';

/**
 * Nodes in parallel arrays; node 0 is the root. A branch sends a document to the node `links[node]` if its
 * feature is at most the threshold, else to the node after that. A leaf has feature -1, and its link is its
 * number among the forest's leaves.
 */
export interface Tree {
  readonly features: Int32Array;
  readonly thresholds: Float32Array;
  readonly links: Int32Array;
}

/**
 * The distinct leaves of a forest. Leaf `n` has the entries from `starts[n]` to `starts[n + 1]`: each is an output and
 * the share of the leaf's documents that are positive for it. Nearly every leaf holds just the labels of one trainer,
 * so the trees share their leaves.
 */
export interface Leaves {
  readonly starts: Int32Array;
  readonly outputs: Int32Array;
  readonly shares: Float64Array;
}

/** One forest predicts all the outputs of a level together, as scikit-learn's does for multilabel data. */
export interface Forest {
  readonly outputs: number;
  readonly trees: readonly Tree[];
  readonly leaves: Leaves;
  /** For each output, the features whose presence separated it best: pairs of feature and share of the gain. */
  readonly importances: readonly (readonly (readonly [number, number])[])[];
}

export type ForestTrees = Omit<Forest, 'importances'>;

/** Runs documents through trees. */
export class TreeWalker {
  private readonly values: Float32Array;
  /**
   * The loaded document's feature indexes. They are copied, because the caller may reuse its array for the next
   * document before they are cleared from `values`.
   */
  private loaded = new Int32Array(0);

  constructor(width: number) {
    this.values = new Float32Array(width);
  }

  load({ indexes, values }: SparseVector): void {
    for (let at = 0; at < this.loaded.length; at++) this.values[this.loaded[at]!] = 0;
    for (let at = 0; at < indexes.length; at++) this.values[indexes[at]!] = values[at]!;
    this.loaded = indexes.slice();
  }

  /**
   * Returns the leaf that the loaded document reaches. The feature `without` is treated as absent. `seen` collects the
   * features that are tested on the way and that the document has.
   */
  leafOf({ features, thresholds, links }: Tree, without = -1, seen?: Set<number>): number {
    let node = 0;
    for (let feature = features[0]!; feature >= 0; feature = features[node]!) {
      const value = feature === without ? 0 : this.values[feature]!;
      if (value > 0) seen?.add(feature);
      node = value > thresholds[node]! ? links[node]! + 1 : links[node]!;
    }
    return links[node]!;
  }

  /** The loaded document's probability for each output: the mean over the trees. */
  predict({ trees, leaves, outputs }: ForestTrees, without = -1): Float64Array {
    const sums = new Float64Array(outputs);
    for (const tree of trees) {
      const leaf = this.leafOf(tree, without);
      for (let at = leaves.starts[leaf]!, end = leaves.starts[leaf + 1]!; at < end; at++)
        sums[leaves.outputs[at]!]! += leaves.shares[at]!;
    }
    for (let output = 0; output < outputs; output++) sums[output]! /= trees.length;
    return sums;
  }
}

/** For each output, a probability for each row. */
export function predictForest(forest: ForestTrees, rows: SparseMatrix): Float64Array[] {
  const walker = new TreeWalker(rows.width);
  const byOutput = Array.from({ length: forest.outputs }, () => new Float64Array(heightOf(rows)));
  for (let row = 0; row < heightOf(rows); row++) {
    walker.load(vectorAt(rows, row));
    walker.predict(forest).forEach((probability, output) => (byOutput[output]![row] = probability));
  }
  return byOutput;
}
