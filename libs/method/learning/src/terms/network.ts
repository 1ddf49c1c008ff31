/** A neural network with one hidden layer of ReLU units and one output, in log-odds. */
export interface Network {
  readonly inputs: number;
  /**
   * For each hidden unit: a weight for each input, its bias, and its weight in the output. The number of units must be
   * a multiple of 4.
   */
  readonly units: Float32Array;
  readonly bias: number;
}

/** Runs a network on many rows that begin with the same inputs. Those inputs' partial sums are computed only once. */
export class NetworkRunner {
  private readonly units: Float64Array;
  private readonly sharedSums: Float64Array;
  private shared = 0;

  constructor(private readonly network: Network) {
    this.units = Float64Array.from(network.units);
    this.sharedSums = new Float64Array(network.units.length / (network.inputs + 2));
  }

  /** Fixes the first `shared` inputs for the rows that follow. */
  begin(row: Float32Array, shared: number): this {
    const { units, sharedSums } = this;
    const { inputs } = this.network;
    this.shared = shared;
    for (let unit = 0, first = 0; unit < sharedSums.length; unit++, first += inputs + 2) {
      let sum = units[first + inputs]!;
      for (let at = 0; at < shared; at++) sum += units[first + at]! * row[at]!;
      sharedSums[unit] = sum;
    }
    return this;
  }

  /**
   * Sums four units at once, so that the processor can overlap the additions, which in one sum depend on each other.
   */
  logOddsOf(row: Float32Array): number {
    const { units, sharedSums, shared } = this;
    const { inputs, bias } = this.network;
    const stride = inputs + 2;
    let output = bias;
    for (let unit = 0; unit < sharedSums.length; unit += 4) {
      const first = unit * stride;
      let a = sharedSums[unit]!;
      let b = sharedSums[unit + 1]!;
      let c = sharedSums[unit + 2]!;
      let d = sharedSums[unit + 3]!;
      for (let at = shared; at < inputs; at++) {
        const input = row[at]!;
        const weight = first + at;
        a += units[weight]! * input;
        b += units[weight + stride]! * input;
        c += units[weight + 2 * stride]! * input;
        d += units[weight + 3 * stride]! * input;
      }
      const last = first + stride - 1;
      if (a > 0) output += a * units[last]!;
      if (b > 0) output += b * units[last + stride]!;
      if (c > 0) output += c * units[last + 2 * stride]!;
      if (d > 0) output += d * units[last + 3 * stride]!;
    }
    return output;
  }
}
