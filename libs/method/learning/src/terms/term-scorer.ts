import { sigmoid } from '../logit/log-loss.js';
import type { IndustryTree } from './industry-tree.js';
import { NetworkRunner } from './network.js';
import { SHARED_INPUTS, Signals } from './signals.js';
import type { Networks, TermWeights } from './term-model.js';
import type { TermVector } from './term-vector.js';

/** Below this probability, an industry's children get equal shares of it. Running the network would barely matter. */
const MIN_TO_REFINE = 0.005;

/** Turns the terms of one stretch of text into a probability for every industry, from the subsectors downwards. */
export class TermScorer {
  private readonly signals: Signals;
  private readonly runners: Record<keyof Networks, NetworkRunner>;

  constructor(
    weights: TermWeights,
    { gate, subsector, child }: Networks,
    private readonly tree: IndustryTree,
  ) {
    this.signals = new Signals(weights, tree);
    this.runners = {
      gate: new NetworkRunner(gate),
      subsector: new NetworkRunner(subsector),
      child: new NetworkRunner(child),
    };
  }

  /** `without` is a term to leave out, to see what it adds. */
  score(vector: TermVector, probabilities: Float64Array, without?: number): Float64Array {
    const { tree, signals, runners } = this;
    probabilities.fill(0);
    if (vector.terms.length === 0) return probabilities;
    signals.load(vector, without);
    const inputs = signals.gateInputs();
    const gate = sigmoid(runners.gate.begin(inputs, 0).logOddsOf(inputs));
    this.scoreRivals(runners.subsector, tree.subsectors, gate, probabilities);
    for (const place of tree.subsectors) {
      const sector = tree.parents[place]!;
      probabilities[sector] = Math.max(probabilities[sector]!, probabilities[place]!);
      this.refine(place, probabilities);
    }
    return probabilities;
  }

  /** The probability that the text last scored is an agency's housekeeping. */
  housekeeping(): number {
    return sigmoid(this.signals.housekeepingLogOdds());
  }

  /** Sets each rival's probability to `given` times its conditional probability, so it never exceeds `given`. */
  private scoreRivals(
    runner: NetworkRunner,
    rivals: readonly number[],
    given: number,
    probabilities: Float64Array,
  ): void {
    let sum = 0;
    this.signals.forEachRival(rivals, (place, inputs) => {
      if (place === rivals[0]) runner.begin(inputs, SHARED_INPUTS);
      sum += probabilities[place] = sigmoid(runner.logOddsOf(inputs));
    });
    // At least one rival is assumed to be relevant, so conditional probabilities that sum to less than 1 are scaled up.
    for (const place of rivals) probabilities[place] = given * (probabilities[place]! / Math.min(1, sum));
  }

  private refine(parent: number, probabilities: Float64Array): void {
    const children = this.tree.children[parent]!;
    const whole = probabilities[parent]!;
    if (children.length > 1 && whole >= MIN_TO_REFINE)
      this.scoreRivals(this.runners.child, children, whole, probabilities);
    else for (const child of children) probabilities[child] = whole / children.length;
    for (const child of children) this.refine(child, probabilities);
  }
}
