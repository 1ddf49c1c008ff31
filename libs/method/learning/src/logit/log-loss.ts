import { dot } from './vectors.js';

/** If no margin moves by more than this, the loss along the step is practically quadratic. */
const SMALL_SHIFT = 0.25;
/** How many factors are multiplied before one logarithm is taken. Each is at most 2, so the product cannot overflow. */
const FACTORS = 512;

export function sigmoid(margin: number): number {
  return 1 / (1 + Math.exp(-margin));
}

/** The log-loss of one class at the documents' current margins, with its derivatives with respect to each margin. */
export class LogLoss {
  private readonly margins: Float64Array;
  /** The first and second derivatives for each document, both multiplied by C. */
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
  private c = 1;
  private loss = 0;

  constructor(
    private readonly labels: Uint8Array,
    margin: number,
  ) {
    this.margins = new Float64Array(labels.length);
    this.slopes = new Float64Array(labels.length);
    this.curvatures = new Float64Array(labels.length);
    this.move(new Float64Array(labels.length).fill(margin), 1);
  }

  setC(c: number): void {
    const ratio = c / this.c;
    this.c = c;
    for (let row = 0; row < this.slopes.length; row++) {
      this.slopes[row]! *= ratio;
      this.curvatures[row]! *= ratio;
    }
  }

  /**
   * Returns a function for a line search. It sets the margins to their present values plus `share` times `shifts`, and
   * returns the change in C × loss.
   */
  along(shifts: Float64Array): (share: number) => number {
    const [firstLoss, firstSlope] = [this.loss, dot(this.slopes, shifts)];
    let [largest, last] = [0, 0];
    for (let row = 0; row < shifts.length; row++)
      if (Math.abs(shifts[row]!) > largest) largest = Math.abs(shifts[row]!);
    return (share) => {
      this.move(shifts, share - last);
      last = share;
      // Near the optimum, subtracting the two losses would leave only rounding error. So a small step's change is
      // computed from the slopes at both ends (the trapezoid rule).
      return share * largest <= SMALL_SHIFT
        ? (share * (firstSlope + dot(this.slopes, shifts))) / 2
        : this.c * (this.loss - firstLoss);
    };
  }

  private move(shifts: Float64Array, share: number): void {
    const { margins, labels, slopes, curvatures, c } = this;
    let [loss, product] = [0, 1];
    for (let row = 0; row < margins.length; row++) {
      const sign = 1 - 2 * labels[row]!;
      const error = sign * (margins[row]! += share * shifts[row]!);
      const odds = Math.exp(-Math.abs(error));
      const likelier = 1 / (1 + odds);
      if (error > 0) loss += error;
      slopes[row] = c * sign * likelier * (error > 0 ? 1 : odds);
      curvatures[row] = c * odds * likelier * likelier;
      product *= 1 + odds;
      if (row % FACTORS !== 0) continue;
      loss += Math.log(product);
      product = 1;
    }
    this.loss = loss + Math.log(product);
  }
}
