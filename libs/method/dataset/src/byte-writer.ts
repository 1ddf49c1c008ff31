import { RELEVANCE_SCALE } from '@regdata/domain';

const ZERO = 0x30;
const POINT = 0x2e;
const LONGEST_NUMBER = 24;

/**
 * Builds output from numbers and pre-encoded text. For rows that repeat the same names, building strings takes three to
 * ten times as long.
 */
export class ByteWriter {
  private bytes: Buffer;
  private length = 0;

  constructor(expected = 1 << 16) {
    this.bytes = Buffer.allocUnsafeSlow(expected + LONGEST_NUMBER);
  }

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

/** The four ASCII digits of each number below 10,000, packed with the first digit in the lowest byte. */
const FOUR_DIGITS = new Int32Array(10_000);
for (let number = 0; number < FOUR_DIGITS.length; number++) {
  const before = number < 10 ? 0x30303030 : FOUR_DIGITS[Math.floor(number / 10)]!;
  FOUR_DIGITS[number] = (before >> 8) | ((ZERO + (number % 10)) << 24);
}

/** Writes a relevance as eight characters, such as "0.123456". */
export function writeRelevance(bytes: DataView, at: number, millionths: number): void {
  const hundredths = ((millionths | 0) / 10_000) | 0;
  const first = FOUR_DIGITS[hundredths]!;
  bytes.setInt32(at, ((first >> 8) & 0xff) | (POINT << 8) | (first & ~0xffff), true);
  bytes.setInt32(at + 4, FOUR_DIGITS[(millionths | 0) - 10_000 * hundredths]!, true);
}
