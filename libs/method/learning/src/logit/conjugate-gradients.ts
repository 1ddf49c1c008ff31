import { dot } from './vectors.js';

const MAX_ITERATIONS = 200;

/** A quadratic objective in some weights, none of which is zero. */
export interface Quadratic {
  readonly weights: Float64Array;
  /** The objective's gradient at `weights`, including the slope of the L1 penalty. */
  readonly gradients: Float64Array;
  readonly diagonal: Float64Array;
  timesHessian(direction: Float64Array): Float64Array;
}

/**
 * Preconditioned conjugate gradients. It moves all weights towards the minimum within their orthant, where no sign
 * changes and so the L1 penalty is linear, until the absolute gradients sum to at most `target`. A weight that reaches
 * zero stays there, and the method restarts with the others.
 */
export function conjugateGradients(parabola: Quadratic, target: number): Float64Array {
  const { diagonal } = parabola;
  const [weights, gradients] = [parabola.weights.slice(), parabola.gradients.slice()];
  let direction = new Float64Array(weights.length);
  let lastSize = Infinity;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const steepest = gradients.map((gradient, at) => (weights[at] === 0 ? 0 : -gradient / diagonal[at]!));
    if (steepest.reduce((total, step, at) => total + Math.abs(step) * diagonal[at]!, 0) <= target) break;
    const size = -dot(steepest, gradients);
    direction = direction.map((step, at) => steepest[at]! + (size / lastSize) * step);
    const change = parabola.timesHessian(direction);
    const curvature = dot(direction, change);
    if (!(curvature > 0)) break;
    let [length, stopped] = [size / curvature, -1];
    for (let at = 0; at < weights.length; at++) {
      const toZero = -weights[at]! / direction[at]!;
      if (toZero > 0 && toZero < length) [length, stopped] = [toZero, at];
    }
    for (let at = 0; at < weights.length; at++) {
      weights[at] = at === stopped ? 0 : weights[at]! + length * direction[at]!;
      gradients[at]! += length * change[at]!;
    }
    lastSize = stopped < 0 ? size : Infinity;
  }
  return weights;
}
