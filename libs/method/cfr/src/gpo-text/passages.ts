import { partOfSection } from '../headings.js';

export type PassageKind = 'part' | 'division' | 'section' | 'note' | 'appendix' | 'header' | 'other';

/** Lines with no blank line or heading between them. */
export interface Passage {
  readonly kind: PassageKind;
  readonly lines: string[];
}

const CONTENTS_MARKER = /\s*(?:--|_|—)?\s*Table\s+of\s+Contents\s*/;
const PART_LINE =
  /^\s*PARTS?\s+\d[\w\t -]*?(?:--|_|—|\s\[)|^\s*PART\s+\d[\w-]*(?:\s+[A-Z][^a-z]*)?(?:Table of Contents)?\s*$/;
/** The heading of a group of parts. Unlike the heading of one part, it may be in mixed case. */
const PART_GROUP_LINE = /^\s*Parts \d+-\d+(?:--|_|—)[A-Z]/;
const DIVISION_LINE =
  /^\s*(?:SUBCHAPTERS?\s+[A-Z]|CHAPTERS?\s+[IVXLC\d]|S(?:ubtitle|UBTITLE)\s+[A-Z])[\w\t -]*?(?:--|_|—|\s\[)/;
/** Two spaces after the number tell a heading from a cross-reference that happens to start a line. */
const SECTION_LINE = /^\s*(?:Secs?\.|§+)(?: Sec\.)?\s+(\d\S*)(?: {2,}\S|\s+\[Reserved\])/;
const OPENING_SECTION_LINE = /^(?:Secs?\.|§+)(?: Sec\.)?\s+(\d\S*\.\S+)\s+[A-Z]/;
const NOTE_LINE = /^\s*(?:Authority|Source|Editorial Note|Effective Date Note|Cross References?):/i;
const APPENDIX_LINE =
  /^\s*(?:Sec\.\s+)?(?:Appendi(?:x|ces|xes)|APPENDIX|Annex|Attachment|Supplement|Exhibit)\b.*(?:--|_|\bto\b)/;
/** The header lines that older editions print before each section. */
const HEADER_LINE =
  /^\s*(?:\[(?:Code of Federal Regulations|Title \d|Revised as of|CITE:|Page [\divx]|From the U\.S\.)[^\]]*\]\]?|From the U\.S\. Government P\w+ Office via GPO Access)\s*$/;

export function kindOf(line: string, afterBlank: boolean): PassageKind {
  if (PART_LINE.test(line) || (afterBlank && PART_GROUP_LINE.test(line))) return 'part';
  if (SECTION_LINE.test(line) || (afterBlank && OPENING_SECTION_LINE.test(line))) return 'section';
  if (NOTE_LINE.test(line)) return 'note';
  if (HEADER_LINE.test(line)) return 'header';
  if (DIVISION_LINE.test(line)) return 'division';
  return afterBlank && APPENDIX_LINE.test(line) ? 'appendix' : 'other';
}

/** Groups the lines of GPO's text into passages, so that a heading that wraps is judged whole. */
export class PassageReader {
  private current: Passage | null = null;

  constructor(private readonly onPassage: (passage: Passage) => void) {}

  line(line: string): void {
    if (line.trim() === '') {
      this.end();
      return;
    }
    const kind = kindOf(line, this.current === null);
    if (this.current && (kind !== 'other' || !continues(this.current, line))) this.end();
    this.current ??= { kind, lines: [] };
    this.current.lines.push(line);
  }

  end(): void {
    if (this.current) this.onPassage(this.current);
    this.current = null;
  }
}

function continues(passage: Passage, line: string): boolean {
  if (passage.kind !== 'part') return passage.kind !== 'header';
  const isComplete = announcesContents(passage) || /\[RESERVED\]\s*$/i.test(passage.lines.at(-1)!);
  return !isComplete && !isContentsCaption(line);
}

export function textOf(passage: Passage): string {
  return passage.lines.join('\n');
}

export function announcesContents(passage: Passage): boolean {
  return CONTENTS_MARKER.test(textOf(passage));
}

export function withoutContentsMarker(passage: Passage): Passage {
  return { ...passage, lines: [textOf(passage).replace(CONTENTS_MARKER, ' ')] };
}

export function isContentsCaption(line: string): boolean {
  return /^\s*Sec\.\s*$/.test(line);
}

export function sectionNumberOf(passage: Passage): string {
  return /\d\S*/.exec(passage.lines[0]!)?.[0] ?? '';
}

/** The part that a passage belongs to, if the passage is a section heading or a contents list. */
export function partProvedBy(passage: Passage, title: number): string | null {
  if (passage.kind === 'section') return partOfSection(sectionNumberOf(passage), title);
  return isContentsCaption(passage.lines[0]!) ? partOfSection(passage.lines[1] ?? '', title) : null;
}
