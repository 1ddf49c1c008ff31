import { type SparseMatrix, dot, vectorAt } from '../features/sparse.js';
import type { Random } from '../random.js';
import { Cholesky } from './cholesky.js';

/** Keeps a step finite where the model is so sure that the curvature vanishes. */
const MIN_CURVATURE = 1e-10;
const MAX_SWEEPS = 1000;
/** In multiplications of a factorisation; measured, on CFR sections. */
const SWEEP_COST_AN_ENTRY = 24;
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
  readonly features: readonly number[];
  readonly weights: Float64Array;
  readonly gradients: Float64Array;
  readonly interceptGradient: number;
  /** By document. */
  readonly curvatures: Float64Array;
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
  interceptStep: number;
  private readonly totalCurvature: number;
  /** Each feature's second derivative with the intercept, and its own once that is substituted. */
  private readonly couplings: Float64Array;
  private readonly diagonal: Float64Array;
  /** By document: curvature times the change that the weights have made to its margin. */
  private readonly slopeChanges: Float64Array;

  constructor(
    private readonly columns: SparseMatrix,
    private readonly expansion: Expansion,
    private readonly random: Random,
  ) {
    const { features, curvatures } = expansion;
    const { starts, indexes, values } = columns;
    this.weights = expansion.weights.slice();
    this.totalCurvature = sum(curvatures) + MIN_CURVATURE;
    this.interceptStep = -expansion.interceptGradient / this.totalCurvature;
    this.slopeChanges = new Float64Array(curvatures.length);
    this.couplings = Float64Array.from(features, (feature) => dot(columns, feature, curvatures));
    this.diagonal = Float64Array.from(features, (feature, at) => {
      let squares = 0;
      for (let entry = starts[feature]!; entry < starts[feature + 1]!; entry++)
        squares += curvatures[indexes[entry]!]! * values[entry]! * values[entry]!;
      return Math.max(squares - this.couplings[at]! ** 2 / this.totalCurvature, MIN_CURVATURE);
    });
  }

  /** Improves `weights` and `interceptStep` until no violation is above `target`, or the work allowed is spent. */
  minimise(target: number): void {
    const { starts } = this.columns;
    const all = [...this.weights.keys()];
    const entries = this.expansion.features.reduce(
      (total, feature) => total + starts[feature + 1]! - starts[feature]!,
      0,
    );
    let spent = 0;
    for (let sweeps = 0; sweeps < MAX_SWEEPS && this.sweep(this.random.shuffled(all)) > target; sweeps++) {
      const free = all.filter((at) => this.weights[at] !== 0);
      // Solving directly pays once sweeping has cost as much, so neither method wastes more than half the time.
      spent += SWEEP_COST_AN_ENTRY * entries;
      if (spent < (free.length * entries) / 2 + free.length ** 3 / 6) continue;
      this.moveTogether(free);
      spent = 0;
    }
  }

  private gradient(at: number): number {
    const { features, gradients } = this.expansion;
    return (
      gradients[at]! +
      dot(this.columns, features[at]!, this.slopeChanges) +
      this.couplings[at]! * this.interceptStep
    );
  }

  /** Minimises along each weight in turn, and returns the largest violation met. */
  private sweep(order: readonly number[]): number {
    let violation = 0;
    for (const at of order) {
      const gradient = this.gradient(at);
      violation = Math.max(violation, violationOf(gradient, this.weights[at]!));
      const unpenalised = this.weights[at]! - gradient / this.diagonal[at]!;
      this.setWeight(
        at,
        Math.sign(unpenalised) * Math.max(0, Math.abs(unpenalised) - 1 / this.diagonal[at]!),
      );
    }
    return violation;
  }

  private setWeight(at: number, weight: number): void {
    const step = weight - this.weights[at]!;
    if (step === 0) return;
    const { starts, indexes, values } = this.columns;
    const { features, curvatures } = this.expansion;
    const { slopeChanges } = this;
    this.weights[at] = weight;
    this.interceptStep -= (step * this.couplings[at]!) / this.totalCurvature;
    for (let entry = starts[features[at]!]!, end = starts[features[at]! + 1]!; entry < end; entry++) {
      const row = indexes[entry]!;
      slopeChanges[row]! += step * values[entry]! * curvatures[row]!;
    }
  }

  /**
   * Goes straight to the minimum over weights that keep their signs, where the penalty is linear. A weight that
   * reaches zero on the way stays there, and the others go on without it.
   */
  private moveTogether(free: number[]): void {
    const ridges = free.map(
      (at) => RIDGE * (this.diagonal[at]! + this.couplings[at]! ** 2 / this.totalCurvature),
    );
    const factor = new Cholesky(this.hessianOf(free, ridges), (place) => ridges[place]!);
    const weights = this.weights.slice();
    let residuals = free.map((at) => -this.gradient(at) - Math.sign(weights[at]!));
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

  /** The lower triangle, with the intercept substituted and `ridges` added to the diagonal. */
  private hessianOf(free: readonly number[], ridges: readonly number[]): Float64Array[] {
    const { columns, couplings, totalCurvature } = this;
    const { features, curvatures } = this.expansion;
    const weighted = new Float64Array(curvatures.length);
    return free.map((at, place) => {
      const { indexes, values } = vectorAt(columns, features[at]!);
      indexes.forEach((document, entry) => (weighted[document] = values[entry]! * curvatures[document]!));
      const row = new Float64Array(place + 1);
      for (let column = 0; column < place; column++) {
        const other = free[column]!;
        row[column] =
          dot(columns, features[other]!, weighted) - (couplings[at]! * couplings[other]!) / totalCurvature;
      }
      row[place] = this.diagonal[at]! + ridges[place]!;
      for (const document of indexes) weighted[document] = 0;
      return row;
    });
  }
}
