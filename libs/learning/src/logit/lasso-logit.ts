import { type SparseMatrix, addScaled, dot, heightOf } from '../features/sparse.js';
import { Random } from '../random.js';
import { QuadraticModel, sum, violationOf } from './quadratic-model.js';

export interface Logit {
  readonly intercept: number;
  /** The features with a weight, ascending. */
  readonly features: readonly number[];
  readonly weights: readonly number[];
}

/** How far a gradient may miss its optimality condition, where the penalty's slope is 1. */
const TOLERANCE = 1e-4;
const MAX_NEWTON_STEPS = 2000;
const FEWEST_NEW_FEATURES = 32;

export function sigmoid(margin: number): number {
  return 1 / (1 + Math.exp(-margin));
}

/**
 * Minimises ‖w‖₁ + C Σ log-loss with an unpenalised intercept, by proximal Newton steps.
 * It works on a small set of features, and scans all of them only to add those that break
 * their optimality condition, or to prove that none does. Each fit starts from the one before.
 */
export class LassoLogit {
  private weights = new Map<number, number>();
  private intercept: number;
  private readonly margins: Float64Array;
  /** First and second derivatives of C × loss by each document's margin. */
  private readonly slopes: Float64Array;
  private readonly curvatures: Float64Array;
  private readonly random = new Random(0);
  private c = 1;

  /** `columns` has a vector for each feature; `labels` has both ones and zeros. */
  constructor(
    private readonly columns: SparseMatrix,
    private readonly labels: Uint8Array,
  ) {
    const positives = labels.reduce((sum, label) => sum + label, 0);
    if (positives === 0 || positives === labels.length)
      throw new RangeError('A logit needs positive and negative documents');
    this.intercept = Math.log(positives / (labels.length - positives));
    this.margins = new Float64Array(labels.length).fill(this.intercept);
    this.slopes = new Float64Array(labels.length);
    this.curvatures = new Float64Array(labels.length);
  }

  fit(c: number): Logit {
    this.c = c;
    for (let steps = 0; ;) {
      this.differentiate();
      const { features, violation } = this.workingSet();
      if (violation <= TOLERANCE) break;
      // Until the right features are in, solving to full precision is wasted.
      const target = Math.max(TOLERANCE / 2, features.length > this.weights.size ? violation / 20 : 0);
      while (this.newtonStep(features, target)) {
        if (++steps > MAX_NEWTON_STEPS) throw new Error(`The lasso logit did not converge at C = ${c}`);
        this.differentiate();
      }
    }
    const features = [...this.weights.keys()].sort((a, b) => a - b);
    return {
      intercept: this.intercept,
      features,
      weights: features.map((feature) => this.weights.get(feature)!),
    };
  }

  private differentiate(): void {
    const { margins, labels, slopes, curvatures, c } = this;
    for (let row = 0; row < margins.length; row++) {
      const probability = sigmoid(margins[row]!);
      slopes[row] = c * (probability - labels[row]!);
      curvatures[row] = c * probability * (1 - probability);
    }
  }

  /** The features with a weight, the worst offenders among the others, and the largest violation of all. */
  private workingSet(): { features: number[]; violation: number } {
    const { columns, slopes, weights } = this;
    let violation = Math.abs(sum(slopes));
    for (const [feature, weight] of weights)
      violation = Math.max(violation, violationOf(dot(columns, feature, slopes), weight));
    const offenders: { feature: number; excess: number }[] = [];
    for (let feature = 0, count = heightOf(columns); feature < count; feature++) {
      const excess = Math.abs(dot(columns, feature, slopes)) - 1;
      if (excess > TOLERANCE && !weights.has(feature)) offenders.push({ feature, excess });
    }
    offenders.sort((a, b) => b.excess - a.excess || a.feature - b.feature);
    const added = offenders
      .slice(0, Math.max(FEWEST_NEW_FEATURES, weights.size))
      .map(({ feature }) => feature);
    return {
      features: [...weights.keys(), ...added],
      violation: Math.max(violation, offenders[0]?.excess ?? 0),
    };
  }

  /** Returns false, having done nothing, when the features are already optimal to within `target`. */
  private newtonStep(features: readonly number[], target: number): boolean {
    const weights = Float64Array.from(features, (feature) => this.weights.get(feature) ?? 0);
    const gradients = Float64Array.from(features, (feature) => dot(this.columns, feature, this.slopes));
    const interceptGradient = sum(this.slopes);
    const violation = gradients.reduce(
      (most, gradient, at) => Math.max(most, violationOf(gradient, weights[at]!)),
      Math.abs(interceptGradient),
    );
    if (violation <= target) return false;

    const proposal = new QuadraticModel(
      this.columns,
      { features, weights, gradients, interceptGradient, curvatures: this.curvatures },
      this.random,
    );
    proposal.minimise(violation / 10);
    const shifts = new Float64Array(this.margins.length).fill(proposal.interceptStep);
    let promised = interceptGradient * proposal.interceptStep;
    features.forEach((feature, at) => {
      const step = proposal.weights[at]! - weights[at]!;
      if (step !== 0) addScaled(this.columns, feature, step, shifts);
      promised += gradients[at]! * step + Math.abs(proposal.weights[at]!) - Math.abs(weights[at]!);
    });

    // Armijo's rule: halve the step until the objective falls by a share of what the model promised.
    let share = 1;
    const moved = (): Float64Array =>
      weights.map((weight, at) => weight + share * (proposal.weights[at]! - weight));
    const penaltyChange = (): number =>
      sum(moved().map((weight, at) => Math.abs(weight) - Math.abs(weights[at]!)));
    while (share > 1e-9 && penaltyChange() + this.lossChange(shifts, share) > 0.01 * share * promised)
      share /= 2;

    this.intercept += share * proposal.interceptStep;
    shifts.forEach((shift, row) => (this.margins[row]! += share * shift));
    this.weights = new Map(
      [...moved()].flatMap((weight, at) => (weight === 0 ? [] : [[features[at]!, weight]])),
    );
    return true;
  }

  /** Computed as a difference for each document, since near the optimum it is lost in the rounding of the totals. */
  private lossChange(shifts: Float64Array, share: number): number {
    let change = 0;
    for (let row = 0; row < shifts.length; row++) {
      const sign = this.labels[row] === 1 ? -1 : 1;
      const [margin, shift] = [sign * this.margins[row]!, sign * share * shifts[row]!];
      change +=
        Math.abs(shift) < 1
          ? Math.log1p(sigmoid(margin) * Math.expm1(shift))
          : softplus(margin + shift) - softplus(margin);
    }
    return this.c * change;
  }
}

function softplus(margin: number): number {
  return Math.max(margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
}
