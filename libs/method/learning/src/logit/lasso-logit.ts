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

/** It yields the slopes by document whenever it needs the gradient by every feature, and is resumed with that. */
export type Fitting<Result> = Generator<Float64Array, Result, Float32Array>;

const MAX_SCANS = 500;
const MAX_STEPS_TO_A_SCAN = 20;
/** A scan lets in this many times the features that there are, or the fewest. */
const [NEW_FEATURES, MIN_NEW_FEATURES] = [1.5, 100];
/** The share of the violations that one Newton step aims to leave, and all the steps between two scans. */
const [LEFT_BY_A_STEP, LEFT_BY_A_ROUND] = [0.3, 0.05];
/** They aim no lower than this share of what is allowed, which leaves room for features outside the working set. */
const AIM = 0.6;
const THIN_BELOW = 0.3;
/**
 * Thinning hides how flat the loss is among near copies, and that slows the last digits. After so many steps a fit thins
 * less with each, and one that wants precision begins sooner.
 */
const THIN_STEPS = { usual: 20, precise: 6 };
const PRECISE_BELOW = 1e-3;
/** A step must gain this share of what it promised. The thinned Hessian can make it too long. */
const MIN_GAIN = 0.1;
const MAX_HALVINGS = 40;
/** Of a scan's gradient, as a share of the slopes' total size. */
const SCAN_ERROR = 1e-7;

/**
 * Minimises ‖w‖₁ + C Σ log-loss with an unpenalised intercept, by proximal Newton steps. It works on a small set of
 * features, and scans all of them only to add those that break their optimality condition, or to show that few do.
 * Each fit starts from the one before.
 */
export class LassoLogit {
  /** The working set, ascending. */
  private features: Int32Array = new Int32Array(0);
  private weights: Float64Array = new Float64Array(0);
  private intercept: number;
  private readonly loss: LogLoss;
  private readonly random = new Random(0);
  /** Of the fit under way. It goes below zero. */
  private thinStepsLeft = 0;
  /** The last two fits. */
  private path: { c: number; logit: Logit }[] = [];
  /** Of the last scan, for the features outside the working set. */
  private gradients: Float32Array = new Float32Array(0);

  /** `labels` has both ones and zeros. */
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
   * A violation is how far a gradient is from its optimality condition, where the penalty's slope is 1. The fit ends when
   * all of them together come to `tolerance` for each weight that is not zero.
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

  /** Adds to the working set the worst of the features whose last gradient was beyond `bound`, and loads it. */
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

  /** Takes the weights of zero out of the working set, except those at the `spared` places. */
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

  /** Takes Newton steps on the working set. Until the right features are in, solving to full precision is wasted. */
  private descend(first: Expansion, outside: number, tolerance: number): void {
    let expansion = first;
    let violations = this.violationsIn(first);
    const target = LEFT_BY_A_ROUND * (violations + outside);
    for (let steps = 0; steps < MAX_STEPS_TO_A_SCAN; steps++) {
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

  /** Weights grow about as log C does, so the line through the last two fits starts nearer than the last fit. */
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

  /** Armijo's rule: halves the step until the objective falls by a share of what was promised. */
  private moveTowards(targets: Float64Array, interceptStep: number, promised: number): void {
    const { weights, loss } = this;
    const steps = targets.map((target, at) => target - weights[at]!);
    const lossChangeAt = loss.along(this.columns.shiftsBy(steps, interceptStep));
    // A guess promises nothing, and is not worth many tries.
    const mostHalvings = promised === 0 ? 2 : MAX_HALVINGS;
    for (let halvings = 0, share = 1; ; halvings++, share /= 2) {
      const moved = halvings === 0 ? targets : weights.map((weight, at) => weight + share * steps[at]!);
      const change = moved.reduce(
        (total, weight, at) => total + (Math.abs(weight) - Math.abs(weights[at]!)),
        0,
      );
      if (change + lossChangeAt(share) > MIN_GAIN * share * promised && halvings < mostHalvings) continue;
      this.weights = moved;
      this.intercept += share * interceptStep;
      return;
    }
  }
}
