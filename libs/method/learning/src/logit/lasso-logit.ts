import { Random } from '../random.js';
import { LogLoss } from './log-loss.js';
import { totalExcess, worstOffenders } from './offenders.js';
import { QuadraticModel, violationOf } from './quadratic-model.js';
import { sum } from './vectors.js';
import type { Expansion, WorkingSet } from './working-set.js';

export interface Logit {
  readonly intercept: number;
  /** The features with a weight, ascending. */
  readonly features: readonly number[];
  readonly weights: readonly number[];
}

/**
 * A fit in progress. Whenever it needs the gradient for all features, it yields the loss's derivative for each
 * document, and the caller resumes it with that gradient.
 */
export type Fitting<Result> = Generator<Float64Array, Result, Float32Array>;

const MAX_SCANS = 500;
const MAX_STEPS_PER_SCAN = 20;
/**
 * A scan adds to the working set up to about `NEW_FEATURES` times its current size, or `MIN_NEW_FEATURES` features if
 * that is more.
 */
const [NEW_FEATURES, MIN_NEW_FEATURES] = [1.5, 100];
/** The share of the total violation that may remain after one Newton step, and after all steps between two scans. */
const [LEFT_BY_A_STEP, LEFT_BY_A_ROUND] = [0.3, 0.05];
/**
 * Newton steps need not push the violation below this share of the allowed total. The rest of the allowance is for
 * features outside the working set.
 */
const AIM = 0.6;
const THIN_BELOW = 0.3;
/**
 * How many Newton steps use the fully thinned Hessian (see `WorkingSet.expand`). Thinning hides how flat the loss is
 * among nearly collinear features, which slows the end of convergence. So each later step halves the thinning
 * threshold, and a fit with a tight tolerance starts doing that sooner.
 */
const THIN_STEPS = { usual: 20, precise: 6 };
const PRECISE_BELOW = 1e-3;
/** The share of its predicted decrease that a step must achieve. The thinned Hessian can make a step too long. */
const MIN_GAIN = 0.1;
const MAX_HALVINGS = 40;
/** The rounding error of a gradient from a scan, as a share of the sum of the absolute slopes. */
const SCAN_ERROR = 1e-7;

/**
 * L1-regularised logistic regression: minimises ‖w‖₁ + C Σ log-loss with an unpenalised intercept, by proximal Newton
 * steps. It optimises a small working set of features. It scans all features only to add those that violate their
 * optimality (KKT) condition, or to confirm that few do. Each fit is warm-started from the one before.
 */
export class LassoLogit {
  /** The working set, ascending. */
  private features: Int32Array = new Int32Array(0);
  private weights: Float64Array = new Float64Array(0);
  private intercept: number;
  private readonly loss: LogLoss;
  private readonly random = new Random(0);
  /** How many more steps of the current fit use full thinning. The further it falls below zero, the less they thin. */
  private thinStepsLeft = 0;
  /** The last two fits on the regularisation path, which `extrapolate` uses. */
  private path: { c: number; logit: Logit }[] = [];
  /** The gradients from the last scan. They are set to zero for features in the working set. */
  private gradients: Float32Array = new Float32Array(0);

  /** `labels` must have both ones and zeros. */
  constructor(
    private readonly columns: WorkingSet,
    labels: Uint8Array,
  ) {
    const positives = labels.reduce((total, label) => total + label, 0);
    if (positives === 0 || positives === labels.length)
      throw new RangeError('A logit needs positive and negative documents');
    this.intercept = Math.log(positives / (labels.length - positives));
    this.loss = new LogLoss(labels, this.intercept);
  }

  /**
   * Fits the logit at one value of C. A weight's violation is how far its gradient is from the optimality condition, in
   * units where the penalty's slope is 1. The fit ends when the violations sum to at most `tolerance` times the number
   * of nonzero weights.
   */
  *fit(c: number, tolerance: number): Fitting<Logit> {
    this.loss.setC(c);
    this.thinStepsLeft = tolerance < PRECISE_BELOW ? THIN_STEPS.precise : THIN_STEPS.usual;
    const last = this.path.at(-1);
    if (last && last.c < c) {
      // The scan that ended the last fit also says which features a weaker penalty lets in first.
      this.admit(last.c / c);
      this.extrapolate(c);
      this.descend(this.expand(), 0, tolerance);
    }
    for (let scans = 0; scans < MAX_SCANS; scans++) {
      const gradients = (this.gradients = yield this.loss.slopes);
      const allowed = this.allowedAt(tolerance);
      const inside = this.features.reduce(
        (total, feature, at) => {
          const violation = violationOf(gradients[feature]!, this.weights[at]!);
          gradients[feature] = 0;
          return total + violation;
        },
        Math.abs(sum(this.loss.slopes)),
      );
      const error = SCAN_ERROR * this.loss.slopes.reduce((total, slope) => total + Math.abs(slope), 0);
      if (error < tolerance / 10 && inside + totalExcess(gradients) <= allowed) return this.finish(c);

      this.admit(1 - error);
      const [expansion, outside] = [this.expand(), totalExcess(gradients)];
      if (this.violationsIn(expansion) + outside <= allowed) return this.finish(c);
      this.descend(expansion, outside, tolerance);
    }
    throw new Error(`The lasso logit did not converge at C = ${c}`);
  }

  private finish(c: number): Logit {
    this.dropZeros();
    const logit = { intercept: this.intercept, features: [...this.features], weights: [...this.weights] };
    this.path = [...this.path.slice(-1), { c, logit }];
    return logit;
  }

  private allowedAt(tolerance: number): number {
    const used = this.weights.reduce((count, weight) => count + Number(weight !== 0), 0);
    return tolerance * Math.max(1, used);
  }

  private expand(): Expansion {
    return this.columns.expand(
      this.loss.slopes,
      this.loss.curvatures,
      THIN_BELOW * 2 ** Math.min(0, this.thinStepsLeft),
    );
  }

  private violationsIn({ gradients, interceptGradient }: Expansion): number {
    return this.weights.reduce(
      (total, weight, at) => total + violationOf(gradients[at]!, weight),
      Math.abs(interceptGradient),
    );
  }

  /** Adds to the working set the features whose last gradient exceeded `bound` most, and loads the set's columns. */
  private admit(bound: number): void {
    const { features, weights, gradients } = this;
    const most = Math.max(MIN_NEW_FEATURES, NEW_FEATURES * features.length);
    const added = worstOffenders(gradients, Math.max(0, bound), most);
    for (const feature of added) gradients[feature] = 0;
    this.features = Int32Array.from([...features, ...added]).sort();
    let old = 0;
    this.weights = Float64Array.from(this.features, (feature) =>
      feature === features[old] ? weights[old++]! : 0,
    );
    this.columns.load(this.features);
  }

  /** Removes features with zero weight from the working set, except those at the positions in `spared`. */
  private dropZeros(spared: Iterable<number> = []): void {
    const isSpared = new Uint8Array(this.features.length);
    for (const at of spared) isSpared[at] = 1;
    const kept = this.features
      .map((_feature, at) => at)
      .filter((at) => this.weights[at] !== 0 || isSpared[at] === 1);
    const { features, weights } = this;
    this.features = kept.map((at) => features[at]!);
    this.weights = new Float64Array(kept.length).map((_zero, place) => weights[kept[place]!]!);
    this.columns.keepOnly(kept);
  }

  /**
   * Takes Newton steps on the working set, but only until the violation has fallen to a fixed share of what it was.
   * Solving to full precision would be wasted while the set may still lack features.
   */
  private descend(first: Expansion, outside: number, tolerance: number): void {
    let expansion = first;
    let violations = this.violationsIn(first);
    const target = LEFT_BY_A_ROUND * (violations + outside);
    for (let steps = 0; steps < MAX_STEPS_PER_SCAN; steps++) {
      this.thinStepsLeft--;
      const proposal = new QuadraticModel(this.weights, expansion, this.columns);
      proposal.minimise(Math.max(LEFT_BY_A_STEP * violations, AIM * this.allowedAt(tolerance)), this.random);
      this.moveTowards(proposal.weights, proposal.interceptStep, proposal.promised);
      this.dropZeros(proposal.live);
      expansion = this.expand();
      violations = this.violationsIn(expansion);
      if (violations <= Math.max(target, AIM * this.allowedAt(tolerance))) break;
    }
    this.dropZeros();
  }

  /**
   * Extrapolates from the last two fits. Weights grow about linearly in log C, so this is a better starting point than
   * the last fit itself.
   */
  private extrapolate(c: number): void {
    const [before, last] = this.path;
    if (!before || !last || before.c >= last.c) return;
    const ahead = Math.min(Math.log(c / last.c) / Math.log(last.c / before.c), 2);
    const earlier = new Map(before.logit.features.map((feature, at) => [feature, before.logit.weights[at]!]));
    const targets = this.weights.map((weight, at) => {
      const next = weight + ahead * (weight - (earlier.get(this.features[at]!) ?? 0));
      return next * weight > 0 ? next : 0;
    });
    this.moveTowards(targets, ahead * (last.logit.intercept - before.logit.intercept), 0);
  }

  /**
   * Backtracking line search (Armijo's rule): halves the step until the objective falls by a share of `promised`, the
   * predicted change.
   */
  private moveTowards(targets: Float64Array, interceptStep: number, promised: number): void {
    const { weights, loss } = this;
    const steps = targets.map((target, at) => target - weights[at]!);
    const lossChangeAt = loss.along(this.columns.shiftsBy(steps, interceptStep));
    // An extrapolated step has no predicted decrease. It is only a guess, so it is not worth many halvings.
    const maxHalvings = promised === 0 ? 2 : MAX_HALVINGS;
    for (let halvings = 0, share = 1; ; halvings++, share /= 2) {
      const moved = halvings === 0 ? targets : weights.map((weight, at) => weight + share * steps[at]!);
      const change = moved.reduce(
        (total, weight, at) => total + (Math.abs(weight) - Math.abs(weights[at]!)),
        0,
      );
      if (change + lossChangeAt(share) > MIN_GAIN * share * promised && halvings < maxHalvings) continue;
      this.weights = moved;
      this.intercept += share * interceptStep;
      return;
    }
  }
}
