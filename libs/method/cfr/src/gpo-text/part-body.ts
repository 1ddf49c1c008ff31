import type { Division } from '@regdata/domain';
import { restoreSigns } from '@regdata/formats';
import type { ListedPart, PartText } from '../findings.js';
import { isSamePart, parseDivisionHeading, partOfSection } from '../headings.js';
import { type Landmark, landmarksInLines, sectionBoundary } from '../outline.js';
import { readReprints } from '../pending-text.js';
import { listedSections, withoutContentsList } from './contents-list.js';
import { type Passage, kindOf, textOf, withoutContentsMarker } from './passages.js';

/** A chapter's own list of parts, which follows its heading. */
const PART_LIST_CAPTION = /^\s*Part {3,}Page\s*$/;
const PART_LIST_ENTRY = /^(\d[\w-]*) {3,}(\S.*(?:\n {12,}\S.*)*)/gm;
/**
 * The maximum number of passages between a chapter's heading and its list of parts. A horizontal rule, a note and a
 * subchapter heading can come between them.
 */
const PART_LIST_REACH = 8;

/** Builds a part's text from its passages: it drops the contents list and restores signs that GPO spells in ASCII. */
export function partBody(
  passages: readonly Passage[],
  part: string,
  title: number,
): Pick<PartText, 'text' | 'landmarks' | 'evidence' | 'reprints'> {
  const heading = passages[0]?.kind === 'part' ? passages[0] : undefined;
  const rest = passages.slice(heading ? 1 : 0);
  const kept = new Set(withoutContentsList(part, heading, rest));
  const text = restoreSigns(
    [...(heading ? [withoutContentsMarker(heading)] : []), ...kept].map(textOf).join('\n\n'),
  );
  const listed = listedSections(rest.filter((passage) => !kept.has(passage)));
  const { sections, reprints, landmarks } = readReprints(text, landmarksOf(text, part, title), listed);
  const appendices = [...kept].filter(({ kind }) => kind === 'appendix').map(textOf);
  return {
    text,
    reprints,
    landmarks: () => landmarks,
    evidence: { listedSections: listed, listedAppendices: [], sections, appendices, isExact: true },
  };
}

/**
 * The entries of any lists of parts in the passages between two parts. `division` is the chapter or subtitle in effect
 * before those passages.
 */
export function listedParts(passages: readonly Passage[], division: Division | null): ListedPart[] {
  const entries: ListedPart[] = [];
  let [chapter, isInList] = [division?.label ?? '', false];
  for (const passage of passages) {
    chapter = lastDivision([passage])?.label ?? chapter;
    isInList ||= passage.lines.some((line) => PART_LIST_CAPTION.test(line));
    for (const [, part, subject] of isInList ? textOf(passage).matchAll(PART_LIST_ENTRY) : [])
      entries.push({ part: part!, chapter, isReserved: /\[reserved/i.test(subject!) });
  }
  return entries;
}

/**
 * Finds the part's sections, subparts and appendices. A section with another part's number is a quotation, and is
 * skipped.
 */
function landmarksOf(text: string, part: string, title: number): Landmark[] {
  return landmarksInLines(text, (line, isAfterBlank) => {
    if (!isAfterBlank || kindOf(line.replace(/^§§ +(?=\d)/, '§ '), true) !== 'section') return null;
    return isSamePart(partOfSection(line, title) ?? part, part) ? sectionBoundary(line) : null;
  });
}

/** The index at which a part ends: the first heading of a subchapter, chapter or subtitle after its last section. */
export function endOfPart(passages: readonly Passage[]): number {
  const lastSection = passages.findLastIndex(({ kind }) => kind === 'section');
  const end = passages.findIndex((_passage, at) => at > lastSection && isRealDivision(passages, at));
  return end < 0 ? passages.length : end;
}

/**
 * Whether a heading starts a division of the CFR, and not a chapter within an appendix. A real division leads straight
 * to its list of parts, or to a part.
 */
function isRealDivision(passages: readonly Passage[], at: number): boolean {
  const { kind, lines } = passages[at]!;
  if (kind !== 'division') return false;
  const following = passages.slice(at + 1, at + 1 + PART_LIST_REACH);
  return (
    /^\s*SUBCHAPTER/.test(lines[0]!) ||
    following.every((passage) => passage.kind === 'division') ||
    following.some((passage) => passage.lines.some((line) => PART_LIST_CAPTION.test(line)))
  );
}

/** The last chapter or subtitle that the passages between two parts name. */
export function lastDivision(passages: readonly Passage[]): Division | undefined {
  return passages
    .filter(({ kind }) => kind === 'division')
    .flatMap((passage) => parseDivisionHeading(textOf(passage)) ?? [])
    .at(-1);
}
