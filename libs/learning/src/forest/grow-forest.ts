import { type Documents, labelsOf } from '../features/documents.js';
import { Random } from '../random.js';
import { CandidateSampler } from './candidates.js';
import type { Forest, Tree } from './forest.js';
import { GiniNode, type Targets } from './gini.js';

const IMPORTANCES_KEPT = 10;

export interface ForestTask {
  /** For each output, the numbers of its positive documents. */
  readonly labelSets: readonly (readonly number[])[];
  /** How many industries share each output, so that a shared one weighs as much as its copies would. */
  readonly multiplicities: readonly number[];
  readonly trees: number;
  readonly seed: number;
}

/** Gain by feature, for each output. */
type Gains = Map<number, number>[];

/**
 * A random forest with scikit-learn's defaults: bootstrap samples, Gini impurity, √p features a node, no
 * pruning. Each tree has its own seed, so a smaller forest is the start of a larger one.
 */
export function growForest(
  documents: Documents,
  { labelSets, multiplicities, trees: count, seed }: ForestTask,
): Forest {
  const outputsByRow = documents.numbers.map((): number[] => []);
  labelSets.forEach((positives, output) =>
    labelsOf(documents, positives).forEach((label, row) => label && outputsByRow[row]!.push(output)),
  );
  const gains: Gains = labelSets.map(() => new Map<number, number>());
  const trees = Array.from({ length: count }, (_none, tree) =>
    growTree(documents, { outputsByRow, multiplicities }, new Random(seed, tree), gains),
  );
  return { outputs: labelSets.length, trees, importances: gains.map(largestShares) };
}

function growTree(documents: Documents, targets: Targets, random: Random, gains: Gains): Tree {
  const weights = new Int32Array(documents.numbers.length);
  for (let draws = weights.length; draws > 0; draws--) weights[random.below(weights.length)]!++;
  const sampler = new CandidateSampler(documents, random);
  const [parent, child] = [new GiniNode(targets, weights), new GiniNode(targets, weights)];
  const tree = { features: [-1], thresholds: [0], links: [0], leaves: [] as number[][] };
  const isAbove = new Uint8Array(weights.length);

  // A stack, not recursion: sparse features peel off a few documents at a time, and trees get very deep.
  const waiting = [{ node: 0, rows: Int32Array.from(weights.keys()).filter((row) => weights[row]! > 0) }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node, rows } = next;
    parent.load(rows);
    const split = parent.isPure ? null : parent.bestSplit(sampler.draw(rows));
    if (!split) {
      tree.links[node] =
        tree.leaves.push(
          parent.outputs.flatMap((output) => [output, parent.positives[output]! / parent.weight]),
        ) - 1;
      continue;
    }
    child.load(split.above);
    recordGains(gains, split.feature, parent, child);
    const below = tree.features.length;
    tree.features[node] = split.feature;
    tree.thresholds[node] = split.threshold;
    tree.links[node] = below;
    tree.features.push(-1, -1);
    tree.thresholds.push(0, 0);
    tree.links.push(0, 0);
    for (const row of split.above) isAbove[row] = 1;
    waiting.push(
      { node: below, rows: rows.filter((row) => isAbove[row] === 0) },
      { node: below + 1, rows: Int32Array.from(split.above) },
    );
    for (const row of split.above) isAbove[row] = 0;
  }
  return tree;
}

/** Credits a feature with the fall in impurity of each output that is more frequent above its threshold. */
function recordGains(gains: Gains, feature: number, parent: GiniNode, above: GiniNode): void {
  const weightBelow = parent.weight - above.weight;
  for (const output of above.outputs) {
    const positivesAbove = above.positives[output]!;
    const excess = positivesAbove / above.weight - (parent.positives[output]! - positivesAbove) / weightBelow;
    const gain = (excess ** 2 * above.weight * weightBelow) / parent.weight;
    if (excess > 0) gains[output]!.set(feature, (gains[output]!.get(feature) ?? 0) + gain);
  }
}

function largestShares(gains: Map<number, number>): [number, number][] {
  const total = [...gains.values()].reduce((sum, gain) => sum + gain, 0);
  return [...gains]
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .slice(0, IMPORTANCES_KEPT)
    .map(([feature, gain]) => [feature, gain / total]);
}
