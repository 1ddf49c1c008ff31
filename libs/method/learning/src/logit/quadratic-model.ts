import type { Random } from '../random.js';
import { conjugateGradients } from './conjugate-gradients.js';
import type { Expansion, WorkingSet } from './working-set.js';

const MAX_SWEEPS = 100;
/**
 * A line search follows the combined direction of this many sweeps. With fewer, the noise from their random order would
 * hide the direction.
 */
const SWEEPS_PER_SEARCH = 4;
/** The longest step of a line search, as a multiple of the distance that those sweeps moved. */
const LONGEST_SEARCH = 50;
/**
 * From sweep `FIRST_SWEEP_REVISITED` on, each full sweep is followed by `REVISITS` partial sweeps over the weights that
 * gain most for their cost.
 */
const [FIRST_SWEEP_REVISITED, REVISITS] = [3, 8];
/** A weight is revisited if its ratio of gain to cost is more than this many times that of all weights together. */
const WORTH_A_REVISIT = 3;
/** A zero weight whose absolute gradient is below this is idle: it leaves the working set until a scan re-adds it. */
const IDLE_BELOW = 0.95;

/** How far one weight is from optimal: the distance from zero to the objective's subdifferential for that weight. */
export function violationOf(gradient: number, weight: number): number {
  return weight === 0 ? Math.max(0, Math.abs(gradient) - 1) : Math.abs(gradient + Math.sign(weight));
}

interface Point {
  readonly weights: Float64Array;
  readonly fitted: Float64Array;
}

/**
 * Minimises a quadratic expansion of the loss plus the lasso penalty, by coordinate descent in shuffled order. The
 * bigrams of a stock phrase are nearly collinear, and coordinate descent converges slowly on them. So each sweep is
 * followed by a line search in the direction that the last few sweeps have moved.
 *
 * The intercept is kept optimal after every move, which centres each feature without making it dense.
 */
export class QuadraticModel {
  readonly weights: Float64Array;
  interceptStep: number;
  /** Each weight's curvature when the intercept moves with it. */
  private readonly diagonal: Float64Array;
  /** A decaying sum of what each weight's updates have gained. Each sweep counts half as much as the next. */
  private readonly gains: Float64Array;
  /** The positions of the weights that are not idle, in the order of the sweep. */
  private order: Int32Array;

  constructor(
    private readonly start: Float64Array,
    private readonly expansion: Expansion,
    private readonly columns: WorkingSet,
  ) {
    const { curvatures, couplings, interceptGradient, interceptCurvature } = expansion;
    this.weights = start.slice();
    this.interceptStep = -interceptGradient / interceptCurvature;
    this.diagonal = curvatures.map((curvature, at) =>
      Math.max(curvature - couplings[at]! ** 2 / interceptCurvature, 1e-7 * curvature),
    );
    this.gains = new Float64Array(start.length);
    this.order = new Int32Array(start.length).map((_zero, at) => at);
  }

  /** The change in the objective since the start, as predicted by a linear model of the loss. It is negative. */
  get promised(): number {
    const { start, expansion } = this;
    return this.weights.reduce(
      (total, weight, at) =>
        total + expansion.gradients[at]! * (weight - start[at]!) + (Math.abs(weight) - Math.abs(start[at]!)),
      expansion.interceptGradient * this.interceptStep,
    );
  }

  /** The places of the weights that are not idle, ascending. */
  get live(): Int32Array {
    return this.order.toSorted();
  }

  /**
   * Improves `weights` until the violations found in one sweep sum to at most `target`, or an iteration limit is hit.
   */
  minimise(target: number, random: Random): void {
    const history: Point[] = [];
    for (let sweeps = 0; sweeps < MAX_SWEEPS; sweeps++) {
      history.push({ weights: this.weights.slice(), fitted: this.expansion.fitted.slice() });
      random.shuffle(this.order);
      if (this.sweep() <= target) return;
      if (sweeps >= FIRST_SWEEP_REVISITED) this.revisit(random);
      if (history.length === SWEEPS_PER_SEARCH) this.searchAwayFrom(history.shift()!);
    }
    this.moveTogether(target);
  }

  private gradientBy(at: number): number {
    const { gradients, ridges, couplings } = this.expansion;
    const moved = this.weights[at]! - this.start[at]!;
    return gradients[at]! + this.columns.dot(at) + ridges[at]! * moved + couplings[at]! * this.interceptStep;
  }

  private setWeight(at: number, weight: number): void {
    const step = weight - this.weights[at]!;
    if (step === 0) return;
    this.weights[at] = weight;
    this.columns.addScaled(at, step);
    this.interceptStep -= (this.expansion.couplings[at]! * step) / this.expansion.interceptCurvature;
  }

  private minimiseAlong(at: number, gradient: number): void {
    const curvature = this.diagonal[at]!;
    const unpenalised = this.weights[at]! - gradient / curvature;
    this.setWeight(at, Math.sign(unpenalised) * Math.max(0, Math.abs(unpenalised) - 1 / curvature));
  }

  /** Minimises along each weight in turn, and returns the sum of the violations that it found. */
  private sweep(): number {
    const { weights, diagonal, order, gains } = this;
    let [violations, kept] = [0, 0];
    for (let turn = 0; turn < order.length; turn++) {
      const at = order[turn]!;
      const weight = weights[at]!;
      const gradient = this.gradientBy(at);
      if (weight !== 0 || Math.abs(gradient) >= IDLE_BELOW) order[kept++] = at;
      violations += violationOf(gradient, weight);
      this.minimiseAlong(at, gradient);
      gains[at] = gains[at]! / 2 + diagonal[at]! * (weights[at]! - weight) ** 2;
    }
    this.order = order.subarray(0, kept);
    return violations;
  }

  /**
   * Runs extra sweeps over the weights that gain most for their cost. With many documents, a few common bigrams take
   * most of a full sweep's time, while it is the rare bigrams whose weights are still changing.
   */
  private revisit(random: Random): void {
    const { order, gains, columns } = this;
    let [gain, cost] = [0, 0];
    for (const at of order) {
      gain += gains[at]!;
      cost += columns.costOf(at);
    }
    const moving = order.filter((at) => gains[at]! * cost > WORTH_A_REVISIT * gain * columns.costOf(at));
    for (let revisits = 0; revisits < REVISITS; revisits++) {
      random.shuffle(moving);
      for (const at of moving) this.minimiseAlong(at, this.gradientBy(at));
    }
  }

  /**
   * Falls back on conjugate gradients, for features so collinear that sweeps make no progress. It uses `fitted` as
   * scratch space, so it must be the last move.
   */
  private moveTogether(target: number): void {
    const { ridges, couplings, interceptCurvature, fitted } = this.expansion;
    const free = this.live.filter((at) => this.weights[at] !== 0);
    const over = (valueAt: (at: number, place: number) => number): Float64Array =>
      Float64Array.from(free, valueAt);
    const parabola = {
      weights: over((at) => this.weights[at]!),
      gradients: over((at) => this.gradientBy(at) + Math.sign(this.weights[at]!)),
      diagonal: over((at) => this.diagonal[at]!),
      timesHessian: (direction: Float64Array): Float64Array => {
        fitted.fill(0);
        free.forEach((at, place) => this.columns.addScaled(at, direction[place]!));
        const interceptStep =
          -free.reduce((total, at, place) => total + couplings[at]! * direction[place]!, 0) /
          interceptCurvature;
        return over(
          (at, place) =>
            this.columns.dot(at) + ridges[at]! * direction[place]! + couplings[at]! * interceptStep,
        );
      },
    };
    conjugateGradients(parabola, target).forEach((weight, place) => this.setWeight(free[place]!, weight));
  }

  /**
   * An exact line search that continues in the direction from `before` to the current point. Zero weights stay zero.
   */
  private searchAwayFrom(before: Point): void {
    const { weights, start } = this;
    const { gradients, ridges, couplings, interceptCurvature, fitted } = this.expansion;
    const here = fitted.slice();
    // Until the end of this method, `fitted` holds the fitted values of the direction, not those of the weights.
    for (let row = 0; row < fitted.length; row++) fitted[row]! -= before.fitted[row]!;
    const direction = new Float64Array(weights.length);
    let [slope, curvature, coupling] = [0, 0, 0];
    for (let at = 0; at < weights.length; at++) {
      const weight = weights[at]!;
      const step = weight - before.weights[at]!;
      if (weight === 0) {
        if (step !== 0) this.columns.addScaled(at, -step);
        continue;
      }
      direction[at] = step;
      coupling += couplings[at]! * step;
      slope += step * (gradients[at]! + ridges[at]! * (weight - start[at]!) + Math.sign(weight));
      curvature += ridges[at]! * step * step;
    }
    for (let row = 0; row < fitted.length; row++) {
      slope += here[row]! * fitted[row]!;
      curvature += fitted[row]! * fitted[row]!;
    }
    slope += coupling * this.interceptStep;
    curvature -= coupling ** 2 / interceptCurvature;
    const length = curvature > 0 && slope < 0 ? bestLength(weights, direction, slope, curvature) : 0;
    for (let at = 0; at < weights.length; at++) weights[at]! += length * direction[at]!;
    for (let row = 0; row < fitted.length; row++) fitted[row] = here[row]! + length * fitted[row]!;
    this.interceptStep -= (length * coupling) / interceptCurvature;
  }
}

/** Returns the step length that minimises a piecewise quadratic, whose slope jumps wherever a weight crosses zero. */
function bestLength(
  weights: Float64Array,
  direction: Float64Array,
  firstSlope: number,
  curvature: number,
): number {
  let slope = firstSlope;
  let length = Math.min(LONGEST_SEARCH, -slope / curvature);
  const kinks: { toZero: number; rise: number }[] = [];
  for (let at = 0; at < weights.length; at++) {
    const toZero = -weights[at]! / direction[at]!;
    if (toZero > 0 && toZero < length) kinks.push({ toZero, rise: 2 * Math.abs(direction[at]!) });
  }
  for (const { toZero, rise } of kinks.sort((a, b) => a.toZero - b.toZero)) {
    if (toZero >= length) break;
    slope += rise;
    length = Math.max(toZero, Math.min(length, -slope / curvature));
  }
  return length;
}
