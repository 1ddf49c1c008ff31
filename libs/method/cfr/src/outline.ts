import type { Stretch } from '@regdata/domain';

/** An offset in a part's text, in UTF-16 code units, where a section, subpart or appendix begins or ends. */
export type Landmark = { readonly at: number } & Boundary;
export type Boundary =
  | { readonly kind: 'section' | 'subpart'; readonly label: string }
  /** `appendix` is an appendix to the whole part, and `other` is any other text outside sections. */
  | { readonly kind: 'appendix' | 'other' };

const SUBPART =
  /^\s*(?:Subpart|SUBPART)\s+([A-Z][A-Za-z]{0,8}(?:-\d+)?|\d[\w.-]*?)\s*(?:—|--|–| - |-(?=[A-Z][a-z]{2}))/;
/** A looser pattern for a heading that is marked up as a subpart's: any punctuation, or none, may follow its label. */
const MARKED_SUBPART = /^\s*Subpart\s+([A-Z]{1,9}[a-z]?|\d+(?:[.-]\d+)*[A-Za-z]?)(?![\p{L}\d])/iu;
const RESERVED_SUBPARTS = /^\s*Subparts?\s+\S+(?:\s+(?:through|and)\s+\S+)?\s*\[Reserved\]/i;
const APPENDIX = /^\s*(?:§\s+)?(?:Appendi(?:x|ces|xes)|Annex|Supplement|Exhibit)\b/i;
const OF_SMALLER_UNIT = /\b(?:to|of) (?:subpart|§)/i;
/** A reserved section has fewer characters than this, because it is a heading with nothing under it. */
const LONGEST_RESERVED = 200;

/** "§ 101.9   Nutrition labeling" gives 101.9. */
export function sectionLabel(heading: string): string | undefined {
  return /\d\S*/
    .exec(heading)?.[0]
    .replace(/[.,]$/, '')
    .replace(/[‐‑–—]/g, '-');
}

export function sectionBoundary(heading: string): Boundary {
  const label = sectionLabel(heading);
  return label === undefined ? { kind: 'other' } : { kind: 'section', label };
}

/** The boundary that a heading marks, if any, for a heading that is not a section's. */
export function boundaryOf(heading: string, isMarkedSubpart = false): Boundary | null {
  const label = (SUBPART.exec(heading) ?? (isMarkedSubpart ? MARKED_SUBPART.exec(heading) : null))?.[1];
  if (RESERVED_SUBPARTS.test(heading)) return { kind: 'appendix' };
  if (label !== undefined) return { kind: 'subpart', label };
  if (!APPENDIX.test(heading)) return null;
  return { kind: OF_SMALLER_UNIT.test(heading) ? 'other' : 'appendix' };
}

/**
 * Finds the landmarks in text that has no markup. `sectionIn` returns the boundary for a line that is a section
 * heading.
 */
export function landmarksInLines(
  text: string,
  sectionIn: (line: string, isAfterBlank: boolean) => Boundary | null,
): Landmark[] {
  const landmarks: Landmark[] = [];
  let [at, before] = [0, ''];
  for (const line of text.split('\n')) {
    // A wrapped sentence can begin a line with "Appendix A", but not after a full stop or a source note.
    const mayHead =
      /(?:^|[.\]])\s*$/.test(before.slice(-9)) &&
      /—|--|^\s*Subpart \S+-|\bto (?:Part|Subpart)|\[Reserved/i.test(line);
    const boundary = sectionIn(line, before.trim() === '') ?? (mayHead ? boundaryOf(line) : null);
    if (boundary) landmarks.push({ at, ...boundary });
    [at, before] = [at + line.length + 1, line];
  }
  return landmarks;
}

export function isReservedSection(text: string): boolean {
  return text.length < LONGEST_RESERVED && /\[reserved\]\W*$/i.test(text) && !/\(a\)/.test(text);
}

/**
 * Cuts a text at its landmarks into stretches that cover all of it, in order. A reserved section is treated as text
 * outside sections.
 */
export function stretchesOf(text: string, landmarks: readonly Landmark[]): Stretch[] {
  const stretches: Stretch[] = [];
  let subpart: string | undefined;
  let isInAppendix = false;
  for (const [place, landmark] of [{ at: 0, kind: 'other' } as const, ...landmarks].entries()) {
    if (landmark.kind === 'subpart') subpart = landmark.label;
    if (landmark.kind !== 'other') isInAppendix = landmark.kind === 'appendix';
    const piece = text.slice(landmark.at, landmarks[place]?.at);
    const section = landmark.kind === 'section' && !isReservedSection(piece) ? landmark.label : null;
    const within = isInAppendix ? null : subpart;
    const last = stretches.at(-1);
    const length = Buffer.byteLength(piece);
    if (last && last.section === section && last.subpart === within)
      stretches[stretches.length - 1] = { ...last, length: last.length + length };
    else if (length > 0)
      stretches.push({ length, section, ...(within !== undefined && { subpart: within }) });
  }
  return stretches;
}
