import { Random } from '../random.js';
import { CandidateSampler, type RankedDocuments } from './candidates.js';
import type { Forest, Leaves } from './forest.js';
import { GiniNode } from './gini.js';
import { type WeightedTree, importancesOf } from './importances.js';
import { type LabelBlocks, type Targets, labelBlocks } from './label-blocks.js';
import { LeafTable, narrowThreshold } from './tree-parts.js';

export interface ForestTask {
  /** For each output, the numbers of its positive documents. */
  readonly labelSets: readonly (readonly number[])[];
  /** How many industries share each output, so that a shared one weighs as much as its copies would. */
  readonly multiplicities: readonly number[];
  readonly families?: Targets['families'];
  readonly trees: number;
  readonly seed: number;
}

/**
 * Grows a random forest with scikit-learn's defaults: bootstrap samples, Gini impurity, √p features for each node, and
 * no pruning. Each tree has its own seed, so a smaller forest is a prefix of a larger one.
 */
export function growTrees(
  documents: RankedDocuments,
  { labelSets, multiplicities, families = [], trees: count, seed }: ForestTask,
): { outputs: number; trees: WeightedTree[]; leaves: Leaves } {
  const outputsByNumber = new Map(documents.numbers.map((number): [number, number[]] => [number, []]));
  labelSets.forEach((positives, output) =>
    positives.forEach((number) => outputsByNumber.get(number)?.push(output)),
  );
  const grower = new TreeGrower(documents, {
    outputsByRow: [...outputsByNumber.values()],
    multiplicities,
    families,
  });
  const trees = Array.from({ length: count }, (_none, tree) => grower.grow(new Random(seed, tree)));
  return { outputs: labelSets.length, trees, leaves: grower.leaves.finish() };
}

/** Grows a forest in the form that a model stores: with feature importances, and without node weights. */
export function growForest(documents: RankedDocuments, task: ForestTask): Forest {
  const grown = growTrees(documents, task);
  return {
    ...grown,
    trees: grown.trees.map(({ features, thresholds, links }) => ({ features, thresholds, links })),
    importances: importancesOf(grown, documents.rows.width),
  };
}

class TreeGrower {
  readonly leaves = new LeafTable();
  private readonly labels: LabelBlocks;
  private readonly sampler: CandidateSampler;
  /** For each row, the number of the leaf that has exactly that row's labels, once such a leaf exists. */
  private readonly pureLeaves: number[] = [];

  constructor(
    documents: RankedDocuments,
    private readonly targets: Targets,
  ) {
    this.labels = labelBlocks(targets);
    this.sampler = new CandidateSampler(documents);
  }

  grow(random: Random): WeightedTree {
    const draws = new Int32Array(this.targets.outputsByRow.length);
    for (let left = draws.length; left > 0; left--) draws[random.below(draws.length)]!++;
    const gini = new GiniNode(this.labels, draws);
    const all = Int32Array.from(draws.keys()).filter((row) => draws[row]! > 0);
    const byNode = (): Int32Array => new Int32Array(2 * all.length);
    const [features, links, weights] = [byNode().fill(-1), byNode(), byNode()];
    const thresholds = new Float32Array(features.length);
    const isAbove = new Uint8Array(draws.length);
    let nodes = 1;
    this.sampler.beginTree();

    // This uses a stack instead of recursion, because a sparse feature splits off only a few documents at a time, which
    // makes trees very deep.
    const waiting: { node: number; rows: Int32Array }[] = [{ node: 0, rows: all }];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { node, rows } = next;
      gini.load(rows);
      weights[node] = gini.weight;
      const split = gini.isPure ? null : gini.bestSplit(this.sampler.draw(rows, random));
      if (!split) {
        links[node] = gini.isPure
          ? (this.pureLeaves[rows[0]!] ??= this.leafOf(rows, draws, gini.weight))
          : this.leafOf(rows, draws, gini.weight);
        continue;
      }
      features[node] = split.feature;
      thresholds[node] = narrowThreshold(split.threshold);
      links[node] = nodes;
      waiting.push(
        { node: nodes++, rows: without(rows, split.above, isAbove) },
        { node: nodes++, rows: split.above },
      );
    }
    return {
      features: features.slice(0, nodes),
      thresholds: thresholds.slice(0, nodes),
      links: links.slice(0, nodes),
      weights: weights.slice(0, nodes),
    };
  }

  private leafOf(rows: Int32Array, draws: Int32Array, weight: number): number {
    const positives = new Map<number, number>();
    for (const row of rows)
      for (const output of this.targets.outputsByRow[row]!)
        positives.set(output, (positives.get(output) ?? 0) + draws[row]!);
    const pairs: number[] = [];
    for (const [output, count] of positives) pairs.push(output, count / weight);
    return this.leaves.numberOf(pairs);
  }
}

/** Removes rows from `rows` in place. `marks` is scratch space, which is all zero before and after. */
function without(rows: Int32Array, removed: Int32Array, marks: Uint8Array): Int32Array {
  for (let at = 0; at < removed.length; at++) marks[removed[at]!] = 1;
  let kept = 0;
  for (let at = 0; at < rows.length; at++) if (marks[rows[at]!] === 0) rows[kept++] = rows[at]!;
  for (let at = 0; at < removed.length; at++) marks[removed[at]!] = 0;
  return rows.subarray(0, kept);
}
