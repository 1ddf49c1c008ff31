import { RELEVANCE_SCALE } from '@regdata/domain';

const ZERO = 0x30;
const POINT = 0x2e;
const LONGEST_NUMBER = 24;

/**
 * Joins numbers, and pieces of text that are encoded already. For a page of 1,000 rows, `JSON.stringify` takes 3 ms, most of
 * it to escape the same names again and to print fractions, and with 20 clients that alone nears 100 ms.
 */
export class ByteWriter {
  private bytes = Buffer.allocUnsafe(1 << 16);
  private length = 0;

  add(piece: Uint8Array): void {
    this.reserve(piece.length);
    this.bytes.set(piece, this.length);
    this.length += piece.length;
  }

  /** A whole number that is not negative. */
  addWhole(value: number): void {
    this.reserve(LONGEST_NUMBER);
    let digits = 1;
    for (let limit = 10; value >= limit; limit *= 10) digits++;
    this.addDigits(value, digits);
  }

  addMillionths(value: number): void {
    const whole = Math.floor(value / RELEVANCE_SCALE);
    this.addWhole(whole);
    this.bytes[this.length++] = POINT;
    this.addDigits(value - whole * RELEVANCE_SCALE, 6);
  }

  finish(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  private addDigits(value: number, digits: number): void {
    for (let at = this.length + digits - 1, rest = value; at >= this.length; at--) {
      const tens = Math.floor(rest / 10);
      this.bytes[at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
    this.length += digits;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(4 * (this.length + more));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
