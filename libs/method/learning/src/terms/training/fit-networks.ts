import { Random } from '../../random.js';
import { type IndustryTree, SUBSECTOR_LEVEL } from '../industry-tree.js';
import { Signals } from '../signals.js';
import type { Networks, TermWeights } from '../term-model.js';
import { termVector } from '../term-vector.js';
import type { Example } from './corpus.js';
import { conditionalTargets } from './fit-logits.js';
import { type Row, fitNetwork } from './fit-network.js';

/** Parts are what users score. Rulemakings are short, and more numerous. */
const WEIGHTS = { part: 1, rulemaking: 0.2 };
/** An alarm on housekeeping is the error that readers forgive least, so the gate errs towards silence there. */
const HOUSEKEEPING_WEIGHT = 2.5;
/** The child network runs most often in scoring, so it is the smallest. */
const PLANS = {
  gate: { members: 3, units: 20, epochs: 20 },
  subsector: { members: 2, units: 24, epochs: 16 },
  child: { members: 2, units: 12, epochs: 3 },
};
/** Most subsectors are plainly not a text's. One in so many of those is kept, and weighs for all. */
const THINNING = 12;

/** Examples, and weights that were fitted without them. */
export interface Unseen {
  readonly weights: TermWeights;
  readonly examples: readonly Example[];
  /** What each of the examples counts for. */
  readonly importance: number;
}

/** The networks learn how far to trust each signal on texts that it has not seen. */
export function fitNetworks(tree: IndustryTree, unseen: readonly Unseen[]): Networks {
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
      // A label such as "all manufacturing" would otherwise give hundreds of times the rows of any other.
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
