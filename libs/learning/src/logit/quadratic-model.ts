import type { Random } from '../random.js';
import { Cholesky } from './cholesky.js';
import type { Hessian } from './hessian.js';

const MAX_SWEEPS = 1000;
/** How many sweeps to try before a direct solve, for each weight that is not zero. Measured, on CFR sections. */
const SWEEPS_A_FREE_WEIGHT = 0.003;
/** Relative to the diagonal. It makes the Hessian of collinear features definite. */
const RIDGE = 1e-10;

/** The distance of zero from the objective's subgradient by one weight. */
export function violationOf(gradient: number, weight: number): number {
  return weight === 0 ? Math.max(0, Math.abs(gradient) - 1) : Math.abs(gradient + Math.sign(weight));
}

export function sum(values: Float64Array): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at]!;
  return total;
}

/** The loss to second order around a point, for some features. */
export interface Expansion {
  readonly weights: Float64Array;
  readonly gradients: Float64Array;
  readonly interceptGradient: number;
  readonly hessian: Hessian;
}

/**
 * Minimises an expansion plus the lasso penalty. Coordinate descent finds which weights are zero, and a direct
 * solve then moves the rest together: the bigrams of a stock phrase are nearly collinear, and among them
 * coordinate descent alone needs thousands of sweeps.
 *
 * The intercept is solved for exactly and substituted, which centres every feature without making it dense.
 */
export class QuadraticModel {
  readonly weights: Float64Array;
  /** At `weights`. */
  private readonly gradients: Float64Array;

  constructor(
    private readonly expansion: Expansion,
    private readonly random: Random,
  ) {
    const { couplings, totalCurvature } = expansion.hessian;
    this.weights = expansion.weights.slice();
    this.gradients = expansion.gradients.map(
      (gradient, at) => gradient - (couplings[at]! * expansion.interceptGradient) / totalCurvature,
    );
  }

  get interceptStep(): number {
    const { weights, interceptGradient, hessian } = this.expansion;
    return (
      -this.weights.reduce(
        (total, weight, at) => total + (weight - weights[at]!) * hessian.couplings[at]!,
        interceptGradient,
      ) / hessian.totalCurvature
    );
  }

  /** Improves `weights` until no violation is above `target`, or the work allowed is spent. */
  minimise(target: number): void {
    const all = [...this.weights.keys()];
    for (let sweeps = 0, spent = 0; sweeps < MAX_SWEEPS && this.violation() > target; sweeps++) {
      this.sweep(this.random.shuffled(all));
      const free = all.filter((at) => this.weights[at] !== 0);
      if (++spent < free.length * SWEEPS_A_FREE_WEIGHT || this.violation() <= target) continue;
      this.moveTogether(free);
      spent = 0;
    }
  }

  private violation(): number {
    let most = 0;
    for (let at = 0; at < this.weights.length; at++)
      most = Math.max(most, violationOf(this.gradients[at]!, this.weights[at]!));
    return most;
  }

  /** Minimises along each weight in turn. */
  private sweep(order: readonly number[]): void {
    const { entries, size } = this.expansion.hessian;
    for (const at of order) {
      const curvature = entries[at * size + at]!;
      const unpenalised = this.weights[at]! - this.gradients[at]! / curvature;
      this.setWeight(at, Math.sign(unpenalised) * Math.max(0, Math.abs(unpenalised) - 1 / curvature));
    }
  }

  private setWeight(at: number, weight: number): void {
    const step = weight - this.weights[at]!;
    if (step === 0) return;
    const { entries, size } = this.expansion.hessian;
    const { gradients } = this;
    this.weights[at] = weight;
    for (let other = 0, entry = at * size; other < size; other++, entry++)
      gradients[other]! += step * entries[entry]!;
  }

  /**
   * Goes straight to the minimum over weights that keep their signs, where the penalty is linear. A weight that
   * reaches zero on the way stays there, and the others go on without it.
   */
  private moveTogether(free: number[]): void {
    const factor = this.factor(free);
    const weights = this.weights.slice();
    let residuals = free.map((at) => -this.gradients[at]! - Math.sign(weights[at]!));
    for (;;) {
      const direction = factor.solve(residuals);
      let [length, stopped] = [1, -1];
      free.forEach((at, place) => {
        const toZero = -weights[at]! / direction[place]!;
        if (toZero >= 0 && toZero < length) [length, stopped] = [toZero, place];
      });
      free.forEach(
        (at, place) => (weights[at] = place === stopped ? 0 : weights[at]! + length * direction[place]!),
      );
      if (stopped < 0) break;
      residuals = residuals.toSpliced(stopped, 1).map((residual) => residual * (1 - length));
      free.splice(stopped, 1);
      factor.remove(stopped);
    }
    weights.forEach((weight, at) => this.setWeight(at, weight));
  }

  private factor(free: readonly number[]): Cholesky {
    const { entries, size, couplings, totalCurvature } = this.expansion.hessian;
    const ridges = Float64Array.from(
      free,
      (at) => RIDGE * (entries[at * size + at]! + couplings[at]! ** 2 / totalCurvature),
    );
    const lower = new Float64Array(free.length ** 2);
    for (let row = 0; row < free.length; row++) {
      const [from, to] = [free[row]! * size, row * free.length];
      for (let column = 0; column <= row; column++) lower[to + column] = entries[from + free[column]!]!;
      lower[to + row]! += ridges[row]!;
    }
    return new Cholesky(lower, ridges);
  }
}
