import type { StemCounts } from '@regdata/text';
import { ramp } from './ramp.js';

/**
 * From 0 for a table of numbers or another language, whose stray English-looking words mean nothing, to 1 for English
 * prose or a list of known words. `isKnownWord` has a 1 for each term that is a single word which the model uses.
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
