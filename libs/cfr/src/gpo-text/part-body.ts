import type { Division } from '@regdata/domain';
import { restoreSigns } from '@regdata/formats';
import { isSamePart, parseDivisionHeading, partOfSection } from '../headings.js';
import { type Landmark, landmarksInLines, sectionBoundary } from '../outline.js';
import { withoutContentsList } from './contents-list.js';
import { type Passage, kindOf, textOf, withoutContentsMarker } from './passages.js';

/** A chapter's own list of parts, which follows its heading. */
const PART_LIST_CAPTION = /^\s*Part {3,}Page\s*$/;
/** How far that list may be from the heading: a rule, a note and a subchapter heading can stand between. */
const PART_LIST_REACH = 8;

/** A part's text: its passages less its contents list, with GPO's spelling of signs undone. */
export function partText(passages: readonly Passage[]): string {
  const [heading, ...rest] = passages;
  const kept =
    heading?.kind === 'part'
      ? [withoutContentsMarker(heading), ...withoutContentsList(heading, rest)]
      : passages;
  return restoreSigns(kept.map(textOf).join('\n\n'));
}

/** A section of another part is quoted. One of this part's that is printed twice is joined with itself. */
export function landmarksOf(text: string, part: string, title: number): Landmark[] {
  return landmarksInLines(text, (line, isAfterBlank) => {
    if (!isAfterBlank || kindOf(line.replace(/^§§ +(?=\d)/, '§ '), true) !== 'section') return null;
    return isSamePart(partOfSection(line, title) ?? part, part) ? sectionBoundary(line) : null;
  });
}

/** Where the heading of the next subchapter, chapter or subtitle cuts off the passages after a part's last section. */
export function endOfPart(passages: readonly Passage[]): number {
  const lastSection = passages.findLastIndex(({ kind }) => kind === 'section');
  const end = passages.findIndex((_passage, at) => at > lastSection && isRealDivision(passages, at));
  return end < 0 ? passages.length : end;
}

/** An appendix can have chapters of its own. A real one leads straight to its list of parts, or to a part. */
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
