/**
 * Relevance is kept as whole millionths, exactly as it is printed. Sums of relevance × count are then
 * integers (below 2^53 for up to nine billion words a year), the same in any order.
 */
export const RELEVANCE_SCALE = 1_000_000;

/** One probability per industry of a model, as base64 of little-endian 32-bit millionths. */
export type PackedRelevance = string;

/** Rounds a probability to whole millionths. It avoids `Math.round`, whose branch the processor cannot predict. */
export function millionthsOf(probability: number): number {
  return (probability * RELEVANCE_SCALE + 0.5) | 0;
}

/** A scratch buffer that {@link packRelevance} reuses between calls. */
let millionths = new Uint32Array(0);

export function packRelevance(probabilities: Float64Array): PackedRelevance {
  if (millionths.length !== probabilities.length) millionths = new Uint32Array(probabilities.length);
  for (let at = 0; at < millionths.length; at++) millionths[at] = millionthsOf(probabilities[at]!);
  return Buffer.from(millionths.buffer).toString('base64');
}

export function unpackRelevance(packed: PackedRelevance): Uint32Array {
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(packed, 'base64'));
  bytes.fill(0, bytes.write(packed, 'base64'));
  return new Uint32Array(bytes.buffer);
}
