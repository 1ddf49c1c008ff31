import { sectionKey } from './checks/section-numbers.js';
import type { ListedSection, PartEvidence } from './findings.js';
import type { Landmark } from './outline.js';

/**
 * Matches an effective-date note up to the future text that it reprints. Some older notes reprint the superseded text
 * instead, and this does not match those.
 */
const LEADS_TO_REPRINT =
  /Effective\s+Date\s+Note(?:\s+\d+)?:(?:(?!Effective\s+Date\s+Note|superseded)[^]){0,2000}?\bset\s+forth\s+(?:as\s+follows|below)[:.]/gi;

/**
 * Separates a part's own sections from those that its effective-date notes reprint, in text that has no markup, and
 * returns the reprinted text. A reprint runs up to the next section or appendix that has not yet appeared in the part.
 */
export function readReprints(
  text: string,
  landmarks: readonly Landmark[],
  listed: readonly ListedSection[],
): Pick<PartEvidence, 'sections'> & { reprints: string; landmarks: Landmark[] } {
  const starts = [...text.matchAll(LEADS_TO_REPRINT)].map((match) => match.index + match[0].length);
  const isListed = new Set(listed.map(({ number }) => sectionKey(number)));
  const seen = new Set<string>();
  const own: Landmark[] = [];
  const reprints: string[] = [];
  let subpart: Landmark | undefined;
  for (const landmark of landmarks) {
    const heading = text.slice(landmark.at, landmark.at + 40).split(/—|--|\n/, 1)[0]!;
    const key = landmark.kind === 'section' ? sectionKey(landmark.label) : heading.trim();
    const start = starts[0] ?? Infinity;
    if (start <= landmark.at) {
      const isNew =
        !seen.has(key) && (landmark.kind !== 'section' || isListed.size === 0 || isListed.has(key));
      if (landmark.kind === 'subpart') subpart = isNew ? landmark : undefined;
      if (!isNew || landmark.kind === 'subpart') continue;
      reprints.push(text.slice(start, (subpart ?? landmark).at));
      while ((starts[0] ?? Infinity) <= landmark.at) starts.shift();
      if (subpart) own.push(subpart);
      subpart = undefined;
    }
    seen.add(key);
    own.push(landmark);
  }
  if (starts.length > 0) reprints.push(text.slice(starts[0]));
  return {
    sections: own.flatMap((landmark) => (landmark.kind === 'section' ? landmark.label : [])),
    reprints: reprints.join('\n'),
    landmarks: own,
  };
}
