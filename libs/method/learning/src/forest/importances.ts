import type { Forest, Leaves, Tree } from './forest.js';

const IMPORTANCES_KEPT = 10;

export interface WeightedTree extends Tree {
  /** For each node, the number of bootstrap samples that reached it. */
  readonly weights: Int32Array;
}

/**
 * Computes Gini importances for each output. A split's feature is credited with the decrease in impurity of each output
 * that is more frequent above the threshold. Outputs are handled one at a time, because a table of gains for every
 * output and feature would not fit in memory.
 */
export function importancesOf(
  { outputs, trees, leaves }: { outputs: number; trees: readonly WeightedTree[]; leaves: Leaves },
  width: number,
): Forest['importances'] {
  const gains = new Float64Array(width);
  const positives = new Float64Array(Math.max(...trees.map(({ links }) => links.length)));
  return sharesByOutput(leaves, outputs).map((held) => {
    const shares = new Float64Array(leaves.starts.length - 1);
    for (let at = 0; at < held.length; at += 2) shares[held[at]!] = held[at + 1]!;
    gains.fill(0);
    for (const tree of trees) addGains(tree, shares, positives, gains);
    return largestShares(gains);
  });
}

/** For each output, a flat list of pairs: a leaf, and the output's share in that leaf. */
function sharesByOutput({ starts, outputs, shares }: Leaves, count: number): number[][] {
  const lists = Array.from({ length: count }, (): number[] => []);
  for (let leaf = 0; leaf < starts.length - 1; leaf++)
    for (let at = starts[leaf]!; at < starts[leaf + 1]!; at++) lists[outputs[at]!]!.push(leaf, shares[at]!);
  return lists;
}

function addGains(
  { features, links, weights }: WeightedTree,
  shares: Float64Array,
  positives: Float64Array,
  gains: Float64Array,
): void {
  // A node's children come after it, so going backwards visits children before their parent.
  for (let node = features.length - 1; node >= 0; node--) {
    const link = links[node]!;
    if (features[node]! < 0) {
      positives[node] = Math.round(shares[link]! * weights[node]!);
      continue;
    }
    positives[node] = positives[link]! + positives[link + 1]!;
    const excess = positives[link + 1]! * weights[link]! - positives[link]! * weights[link + 1]!;
    if (excess > 0)
      gains[features[node]!]! += excess ** 2 / (weights[link]! * weights[link + 1]! * weights[node]!);
  }
}

function largestShares(gains: Float64Array): [number, number][] {
  const largest: [number, number][] = [];
  let total = 0;
  for (let feature = 0; feature < gains.length; feature++) {
    total += gains[feature]!;
    if (gains[feature]! <= (largest[IMPORTANCES_KEPT - 1]?.[1] ?? 0)) continue;
    largest.push([feature, gains[feature]!]);
    largest.sort((a, b) => b[1] - a[1]).splice(IMPORTANCES_KEPT);
  }
  return largest.map(([feature, gain]) => [feature, gain / total]);
}
