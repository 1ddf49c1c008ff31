/**
 * Relevance is kept as whole millionths, exactly as it is printed. Sums of relevance × count are then
 * integers (below 2^53 for up to nine billion words a year), the same in any order.
 */
export const RELEVANCE_SCALE = 1_000_000;

/** One probability per industry of a model, as base64 of little-endian 32-bit millionths. */
export type PackedRelevance = string;

export function packRelevance(probabilities: Float64Array): PackedRelevance {
  const bytes = Buffer.alloc(probabilities.length * 4);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < probabilities.length; at++)
    view.setUint32(at * 4, Math.round(probabilities[at]! * RELEVANCE_SCALE), true);
  return bytes.toString('base64');
}

export function unpackRelevance(packed: PackedRelevance): Uint32Array {
  const bytes = Buffer.from(packed, 'base64');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const relevance = new Uint32Array(bytes.length / 4);
  for (let at = 0; at < relevance.length; at++) relevance[at] = view.getUint32(at * 4, true);
  return relevance;
}
