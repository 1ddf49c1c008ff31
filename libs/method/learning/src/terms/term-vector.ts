import type { StemCounts } from '@regdata/text';
import type { Reading } from './reading.js';

/** The lowest rate that counts, per thousand words. A term rarer than once in 10,000 words is a passing mention. */
const MIN_RATE = 0.1;
/** The cap on a term's rate per thousand words, so that a term in a tiny text cannot outweigh one that fills a part. */
const MAX_RATE = 40;
/**
 * Terms with a smaller value in the unit vector are dropped. Most terms of a long text are below this, and they would
 * cost time without changing the result.
 */
const MIN_COMBINED = 0.012;
const OPENING_SHARE = 0.5;
const HEADING_SHARE = 2;

/** The terms of a text that count, with their values in each view. */
export interface TermVector {
  readonly terms: Int32Array;
  /** 1 for a term of the heading, and 0 for any other. */
  readonly heading: Float32Array;
  /** ln(1 + occurrences per thousand words). Repeating a text changes no rate, so length raises no score. */
  readonly opening: Float32Array;
  readonly whole: Float32Array;
  /** The weighted sum of the three views, multiplied by the inverse document frequency and scaled to unit length. */
  readonly combined: Float32Array;
}

/** Scratch space: each term's position in the vector being built, plus one. Zero means that the term is absent. */
let positions = new Int32Array(0);

export function termVector(reading: Reading, idf: Float32Array): TermVector {
  if (positions.length < idf.length) positions = new Int32Array(idf.length);
  const capacity = reading.whole.terms.length + reading.heading.terms.length;
  const terms = new Int32Array(capacity);
  let length = 0;
  const valuesOf = (view: StemCounts, valueAt: (rate: number) => number): Float32Array => {
    const values = new Float32Array(capacity);
    for (let at = 0; at < view.terms.length; at++) {
      const term = view.terms[at]!;
      const rate = (1000 * view.counts[at]!) / view.words;
      if (idf[term] === 0 || rate < MIN_RATE) continue;
      if (positions[term] === 0) terms[(positions[term] = ++length) - 1] = term;
      values[positions[term]! - 1] = valueAt(Math.min(rate, MAX_RATE));
    }
    return values;
  };
  const heading = valuesOf(reading.heading, () => 1);
  const opening = valuesOf(reading.opening, Math.log1p);
  const whole = valuesOf(reading.whole, Math.log1p);

  const combined = new Float32Array(length);
  let squares = 0;
  for (let at = 0; at < length; at++) {
    positions[terms[at]!] = 0;
    combined[at] =
      idf[terms[at]!]! * (whole[at]! + OPENING_SHARE * opening[at]! + HEADING_SHARE * heading[at]!);
    squares += combined[at]! ** 2;
  }
  const norm = Math.sqrt(squares);
  let kept = 0;
  for (let at = 0; at < length; at++) {
    if (combined[at]! < MIN_COMBINED * norm) continue;
    terms[kept] = terms[at]!;
    heading[kept] = heading[at]!;
    opening[kept] = opening[at]!;
    whole[kept] = whole[at]!;
    combined[kept++] = combined[at]! / norm;
  }
  return { terms: terms.subarray(0, kept), heading, opening, whole, combined };
}
