import { dot } from './vectors.js';

/** While no margin moves by more, the loss is as good as a parabola. */
const SMALL_SHIFT = 0.25;
/** So many factors of at most 2 cannot overflow, and share one logarithm. */
const FACTORS = 512;

export function sigmoid(margin: number): number {
  return 1 / (1 + Math.exp(-margin));
}

/** The log-loss of one class at some margins, with its derivatives by each. */
export class LogLoss {
  private readonly margins: Float64Array;
  /** Both are multiplied by C. */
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

  /** Returns a function that moves the margins to a share of `shifts` from here, and says how C × loss has changed. */
  along(shifts: Float64Array): (share: number) => number {
    const [firstLoss, firstSlope] = [this.loss, dot(this.slopes, shifts)];
    let [largest, last] = [0, 0];
    for (let row = 0; row < shifts.length; row++)
      if (Math.abs(shifts[row]!) > largest) largest = Math.abs(shifts[row]!);
    return (share) => {
      this.move(shifts, share - last);
      last = share;
      // Near the optimum the change is lost in the rounding of the totals, but the slopes at both ends still give it.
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
