import { type SparseMatrix, addScaled, dot } from '../features/sparse.js';
import { Random } from '../random.js';
import { FeatureRows } from './hessian.js';
import { QuadraticModel, sum, violationOf } from './quadratic-model.js';
import { Screen } from './screen.js';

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
  private readonly screen: Screen;
  private readonly random = new Random(0);
  private c = 1;
  /** The last two fits. */
  private path: { c: number; intercept: number; weights: ReadonlyMap<number, number> }[] = [];

  /** `columns` has a vector for each feature; `labels` has both ones and zeros. */
  constructor(
    private readonly columns: SparseMatrix,
    private readonly labels: Uint8Array,
  ) {
    this.screen = new Screen(columns);
    const positives = labels.reduce((sum, label) => sum + label, 0);
    if (positives === 0 || positives === labels.length)
      throw new RangeError('A logit needs positive and negative documents');
    this.intercept = Math.log(positives / (labels.length - positives));
    this.margins = new Float64Array(labels.length).fill(this.intercept);
    this.slopes = new Float64Array(labels.length);
    this.curvatures = new Float64Array(labels.length);
  }

  fit(c: number): Logit {
    this.extrapolate(c);
    let rows: FeatureRows | undefined;
    for (let steps = 0; ;) {
      this.differentiate();
      const { features, violation } = this.workingSet();
      if (violation <= TOLERANCE) break;
      // Until the right features are in, solving to full precision is wasted.
      const target = Math.max(TOLERANCE / 2, features.length > this.weights.size ? violation / 20 : 0);
      const known = new Set(rows?.features);
      if (!rows || !features.every((feature) => known.has(feature)))
        rows = new FeatureRows(this.columns, features);
      while (this.newtonStep(rows, target)) {
        if (++steps > MAX_NEWTON_STEPS) throw new Error(`The lasso logit did not converge at C = ${c}`);
        this.differentiate();
      }
    }
    this.path = [...this.path.slice(-1), { c, intercept: this.intercept, weights: this.weights }];
    const features = [...this.weights.keys()].sort((a, b) => a - b);
    return {
      intercept: this.intercept,
      features,
      weights: features.map((feature) => this.weights.get(feature)!),
    };
  }

  /** Weights grow about as log C does, so the line through the last two fits starts nearer than the last fit. */
  private extrapolate(c: number): void {
    const [before, last] = this.path;
    this.c = c;
    if (!before || !last || before.c >= last.c || last.c >= c) return;
    const ahead = Math.min(Math.log(c / last.c) / Math.log(last.c / before.c), 2);
    const features = [...last.weights.keys()];
    const targets = Float64Array.from(last.weights, ([feature, weight]) => {
      const next = weight + ahead * (weight - (before.weights.get(feature) ?? 0));
      return next * weight > 0 ? next : 0;
    });
    this.moveTowards(features, targets, ahead * (last.intercept - before.intercept), 0);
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
    const offenders = this.screen.offenders(slopes, TOLERANCE).filter(({ feature }) => !weights.has(feature));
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
  private newtonStep(rows: FeatureRows, target: number): boolean {
    const { features } = rows;
    const weights = Float64Array.from(features, (feature) => this.weights.get(feature) ?? 0);
    const gradients = Float64Array.from(features, (feature) => dot(this.columns, feature, this.slopes));
    const interceptGradient = sum(this.slopes);
    const violation = gradients.reduce(
      (most, gradient, at) => Math.max(most, violationOf(gradient, weights[at]!)),
      Math.abs(interceptGradient),
    );
    if (violation <= target) return false;

    const hessian = rows.hessian(this.curvatures);
    const proposal = new QuadraticModel({ weights, gradients, interceptGradient, hessian }, this.random);
    proposal.minimise(violation / 30);
    const { interceptStep } = proposal;
    const promised = proposal.weights.reduce(
      (total, weight, at) =>
        total + gradients[at]! * (weight - weights[at]!) + Math.abs(weight) - Math.abs(weights[at]!),
      interceptGradient * interceptStep,
    );
    this.moveTowards(features, proposal.weights, interceptStep, promised);
    return true;
  }

  private moveTowards(
    features: readonly number[],
    targets: Float64Array,
    interceptStep: number,
    promised: number,
  ): void {
    const weights = Float64Array.from(features, (feature) => this.weights.get(feature) ?? 0);
    const shifts = new Float64Array(this.margins.length).fill(interceptStep);
    for (const [at, feature] of features.entries()) {
      if (targets[at] !== weights[at]) addScaled(this.columns, feature, targets[at]! - weights[at]!, shifts);
    }

    // Armijo's rule: halve the step until the objective falls by a share of what the model promised.
    let share = 1;
    const moved = (): Float64Array => weights.map((weight, at) => weight + share * (targets[at]! - weight));
    const penaltyChange = (): number =>
      sum(moved().map((weight, at) => Math.abs(weight) - Math.abs(weights[at]!)));
    while (share > 1e-9 && penaltyChange() + this.lossChange(shifts, share) > 0.01 * share * promised)
      share /= 2;

    this.intercept += share * interceptStep;
    for (let row = 0; row < shifts.length; row++) this.margins[row]! += share * shifts[row]!;
    this.weights = new Map(
      [...moved()].flatMap((weight, at) => (weight === 0 ? [] : [[features[at]!, weight]])),
    );
  }

  /** Computed as a difference for each document, since near the optimum it is lost in the rounding of the totals. */
  private lossChange(shifts: Float64Array, share: number): number {
    let change = 0;
    for (let row = 0; row < shifts.length; row++) {
      const sign = this.labels[row] === 1 ? -1 : 1;
      const margin = sign * this.margins[row]!;
      const shift = sign * share * shifts[row]!;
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
