import type { StemCounts } from '@regdata/text';
import { ramp } from './ramp.js';

/**
 * Rates how much a text looks like English. English prose or a list of known words gets 1. A table of numbers or a text
 * in another language gets 0, because its stray English-looking words mean nothing. `isKnownWord` has a 1 for each
 * single-word term that the model uses.
 */
export function englishness(
  { terms, counts, words, markers, stems }: StemCounts,
  isKnownWord: Uint8Array,
): number {
  if (stems === 0) return 0;
  let known = 0;
  for (let at = 0; at < terms.length; at++) known += isKnownWord[terms[at]!]! * counts[at]!;
  const asProse = ramp(markers / words, 0.01, 0.05) * ramp(known / stems, 0.6, 0.75);
  const asList = ramp(stems / words, 0.3, 0.5) * ramp(known / stems, 0.85, 0.95);
  return Math.max(asProse, asList);
}
