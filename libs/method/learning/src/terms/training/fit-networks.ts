import { Random } from '../../random.js';
import { type IndustryTree, SUBSECTOR_LEVEL } from '../industry-tree.js';
import { Signals } from '../signals.js';
import type { Networks, TermWeights } from '../term-model.js';
import { termVector } from '../term-vector.js';
import type { Example } from './corpus.js';
import { conditionalTargets } from './fit-logits.js';
import { type Row, fitNetwork } from './fit-network.js';

/** Training weights by kind of text. Parts weigh more, as they are what users score; rulemakings are short and many. */
const WEIGHTS = { part: 1, rulemaking: 0.2 };
/**
 * The extra weight of housekeeping texts in training the gate. Giving such a text an industry is the error that readers
 * forgive least, so the gate is biased against it.
 */
const HOUSEKEEPING_WEIGHT = 2.5;
/** The child network runs most often in scoring, so it is the smallest. */
const PLANS = {
  gate: { members: 3, units: 20, epochs: 20 },
  subsector: { members: 2, units: 24, epochs: 16 },
  child: { members: 2, units: 12, epochs: 3 },
};
/**
 * Negative subsampling: most subsectors are obviously irrelevant to a text, so only one in this many of them is kept,
 * and its weight is multiplied by the same number.
 */
const THINNING = 12;

/** Examples, and weights that were fitted without them. */
export interface HeldOutFold {
  readonly weights: TermWeights;
  readonly examples: readonly Example[];
  /** The training weight of each of the examples. */
  readonly importance: number;
}

/** Fits the networks on signals from held-out texts, so that they learn how reliable each signal is on new text. */
export function fitNetworks(tree: IndustryTree, unseen: readonly HeldOutFold[]): Networks {
  const [gateRows, subsectorRows, childRows]: [Row[], Row[], Row[]] = [[], [], []];
  const random = new Random(0);
  for (const { weights, examples, importance } of unseen) {
    const signals = new Signals(weights, tree);
    for (const { reading, targets, kind } of examples) {
      signals.load(termVector(reading, weights.idf));
      const own = importance * WEIGHTS[kind];
      const isParticular = targets.has(tree.particular);
      gateRows.push({
        inputs: signals.gateInputs().slice(),
        target: Number(isParticular),
        weight: own * (targets.has(tree.housekeeping) ? HOUSEKEEPING_WEIGHT : 1),
      });
      if (!isParticular) continue;
      signals.forEachRival(tree.subsectors, (place, inputs) => {
        const target = targets.get(place) ?? 0;
        const thinning = target > 0 || signals.isContender(place) ? 1 : THINNING;
        if (random.below(thinning) === 0)
          subsectorRows.push({ inputs: inputs.slice(), target, weight: own * thinning });
      });
      const parents = [...targets.keys()].filter(
        (place) =>
          (tree.children[place]?.length ?? 0) > 1 && tree.industries[place]!.level >= SUBSECTOR_LEVEL,
      );
      // Broad labels are down-weighted, because "all manufacturing" gives hundreds of times the rows of other labels.
      const share = Math.min(1, Math.sqrt(3 / parents.length));
      for (const parent of parents) {
        const given = conditionalTargets(targets, parent, tree.children[parent]!);
        const weight = own * targets.get(parent)! * share;
        signals.forEachRival(tree.children[parent]!, (place, inputs) => {
          childRows.push({ inputs: inputs.slice(), target: given.get(place)!, weight });
        });
      }
    }
  }
  return {
    gate: fitNetwork(gateRows, PLANS.gate),
    subsector: fitNetwork(subsectorRows, PLANS.subsector),
    child: fitNetwork(childRows, PLANS.child),
  };
}
