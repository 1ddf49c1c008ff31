import { sigmoid } from '../../logit/log-loss.js';
import { Random } from '../../random.js';
import type { Network } from '../network.js';

const BATCH = 128;
const RATE = 0.01;
const DECAY = 0.02;
/** Adam's usual constants (Kingma and Ba, 2015). */
const [FIRST_MOMENT, SECOND_MOMENT, EPSILON] = [0.9, 0.999, 1e-8];

export interface Row {
  readonly inputs: Float32Array;
  readonly target: number;
  readonly weight: number;
}

export interface NetworkPlan {
  readonly members: number;
  /** The number of hidden units in each member of the ensemble. */
  readonly units: number;
  readonly epochs: number;
}

/**
 * Fits an ensemble of small networks from different random starts. The mean of their log-odds can be written as a
 * single network, and varies less than any one member.
 */
export function fitNetwork(rows: readonly Row[], plan: NetworkPlan): Network {
  const members = Array.from({ length: plan.members }, (_none, seed) =>
    fitMember(rows, plan, new Random(seed)),
  );
  const inputs = rows[0]!.inputs.length;
  const stride = inputs + 2;
  const units = Float32Array.from(members.flatMap((member) => [...member.subarray(0, -1)]));
  for (let output = stride - 1; output < units.length; output += stride) units[output]! /= plan.members;
  return { inputs, units, bias: members.reduce((sum, member) => sum + member.at(-1)!, 0) / plan.members };
}

/** Minimises the weighted log-loss with Adam. Returns the units as a `Network` lays them out, and then the bias. */
function fitMember(rows: readonly Row[], { units, epochs }: NetworkPlan, random: Random): Float64Array {
  const size = units * (rows[0]!.inputs.length + 2) + 1;
  const parameters = Float64Array.from({ length: size }, () => (random.below(2001) - 1000) / 4000);
  const [gradient, mean, variance] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
  const hidden = new Float64Array(units);
  const steps = epochs * Math.ceil(rows.length / BATCH);
  for (let epoch = 0, step = 1; epoch < epochs; epoch++) {
    const order = random.shuffled(rows);
    for (let from = 0; from < order.length; from += BATCH, step++) {
      gradient.fill(0);
      for (const row of order.slice(from, from + BATCH)) addGradient(parameters, row, hidden, gradient);
      const rate = RATE * (1 - (step - 1) / steps);
      const correction = Math.sqrt(1 - SECOND_MOMENT ** step) / (1 - FIRST_MOMENT ** step);
      for (let at = 0; at < size; at++) {
        mean[at] = FIRST_MOMENT * mean[at]! + (1 - FIRST_MOMENT) * gradient[at]!;
        variance[at] = SECOND_MOMENT * variance[at]! + (1 - SECOND_MOMENT) * gradient[at]! ** 2;
        parameters[at]! -=
          rate * ((correction * mean[at]!) / (Math.sqrt(variance[at]!) + EPSILON) + DECAY * parameters[at]!);
      }
    }
  }
  return parameters;
}

function addGradient(parameters: Float64Array, row: Row, hidden: Float64Array, gradient: Float64Array): void {
  const { inputs } = row;
  const { length } = inputs;
  const last = parameters.length - 1;
  let output = parameters[last]!;
  for (let unit = 0, first = 0; unit < hidden.length; unit++, first += length + 2) {
    let sum = parameters[first + length]!;
    for (let at = 0; at < length; at++) sum += parameters[first + at]! * inputs[at]!;
    hidden[unit] = sum;
    if (sum > 0) output += sum * parameters[first + length + 1]!;
  }
  const error = row.weight * (sigmoid(output) - row.target);
  gradient[last]! += error;
  for (let unit = 0, first = 0; unit < hidden.length; unit++, first += length + 2) {
    if (hidden[unit]! <= 0) continue;
    const back = error * parameters[first + length + 1]!;
    for (let at = 0; at < length; at++) gradient[first + at]! += back * inputs[at]!;
    gradient[first + length]! += back;
    gradient[first + length + 1]! += error * hidden[unit]!;
  }
}
