import type { ListedSection } from '../findings.js';
import { type Passage, announcesContents, isContentsCaption } from './passages.js';

const ENTRY = /^\s*\d[\w-]*\.\S+\s+\S/;
/** Title 48 prints no section sign. Its section headings differ from entries only by a second space. */
const CLOSE_SET_ENTRY = /^\d[\w-]*\.\S+ \S/;
const LONGEST_HEADING_LINES = 4;

/**
 * Removes the contents list from the passages after a part's heading. Notes before, within and after the list are kept.
 */
export function withoutContentsList(
  part: string,
  heading: Passage | undefined,
  passages: readonly Passage[],
): readonly Passage[] {
  const firstSection = passages.findIndex(({ kind }) => kind === 'section');
  const front = firstSection < 0 ? passages : passages.slice(0, firstSection);
  // Appendices number their paragraphs like sections, but not with the part's number.
  const ownNumber = `${part}.`;
  const firstEntry = front.findIndex(
    (passage) => hasCaption(passage) || passage.lines[0]!.trimStart().startsWith(ownNumber),
  );
  if (!(heading && announcesContents(heading)) && !front.slice(firstEntry, firstEntry + 3).some(hasCaption))
    return passages;

  let start = Math.max(firstEntry, 0);
  while (start > 0 && isHeading(front[start - 1]!)) start--;
  let end = front.findIndex(
    (passage, at) => at > firstEntry && passage.kind === 'note' && !listResumes(front, at, ownNumber),
  );
  if (end < 0) {
    // No note ends the list here. The headings just above the first section belong to the body, not to the list.
    end = firstSection < 0 ? front.findLastIndex(isEntries) + 1 : firstSection;
    while (end > start && isBodyHeading(front[end - 1]!)) end--;
  }
  return passages.filter(({ kind }, at) => at < start || at >= end || kind === 'note');
}

/** The sections that the passages of a contents list name. An entry can wrap, and then its other lines are indented. */
export function listedSections(list: readonly Passage[]): ListedSection[] {
  const text = list.flatMap(({ lines }) => lines).join('\n');
  return [...text.matchAll(/^(\d[\w-]*\.\S+) +(\S.*(?:\n {5,}\S.*)?)/gm)].map(([, number, subject]) => ({
    number: number!,
    subject: subject!,
  }));
}

function listResumes(passages: readonly Passage[], note: number, ownNumber: string): boolean {
  const next = passages.find((passage, at) => at > note && passage.kind !== 'note' && !isHeading(passage));
  if (!next) return false;
  return hasCaption(next) || (next.lines[0]!.startsWith(ownNumber) && CLOSE_SET_ENTRY.test(next.lines[0]!));
}

function hasCaption({ lines }: Passage): boolean {
  return isContentsCaption(lines[0]!);
}

function isEntries(passage: Passage): boolean {
  return hasCaption(passage) || ENTRY.test(passage.lines[0]!);
}

function isHeading(passage: Passage): boolean {
  const { kind, lines } = passage;
  if (/^\s*Subparts?\b/.test(lines[0]!)) return true;
  return (
    kind !== 'note' &&
    !isEntries(passage) &&
    lines.length <= LONGEST_HEADING_LINES &&
    !/\.\s*$/.test(lines.at(-1)!)
  );
}

function isBodyHeading(passage: Passage): boolean {
  return (
    isHeading(passage) &&
    passage.kind !== 'appendix' &&
    !passage.lines.some((line) => /\[Reserved\]/i.test(line))
  );
}
