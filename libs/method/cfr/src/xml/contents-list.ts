import type { Utf8Text } from '@regdata/formats';
import type { Block, Mark } from './blocks.js';

const isNote = (element: string): boolean =>
  element === 'AUTH' || element === 'SOURCE' || element === 'EDNOTE';

/** A block that is held back. Most are dropped in the end, so they can stay undecoded. */
type Held = string | Utf8Text;

/**
 * Holds back the blocks inside a `CONTENTS` element. They are dropped as the part's contents list, unless a
 * section with a paragraph shows that the element was left open and has swallowed the part's body.
 */
export class ContentsList {
  readonly entries: Extract<Mark, { kind: 'front' }> = { kind: 'front', sections: [], appendices: [] };
  /** The authority and source notes seen, and all that followed the latest. */
  private notes: Held[] = [];
  private sinceNote: Block[] | null = null;
  private sinceSectionNumber: Block[] = [];
  private noteDepth = 0;
  private sectionDepth = 0;
  private awaitsSubject = false;

  open(element: string): void {
    if (isNote(element)) this.noteDepth++;
    if (element === 'SECTION') this.sectionDepth++;
  }

  close(element: string): void {
    if (isNote(element)) this.noteDepth--;
    if (element === 'SECTION') this.sectionDepth--;
  }

  /** Holds a block back and returns true, or returns false if the block proves to be the part's body. */
  hold(text: Held, element: string): boolean {
    if (this.noteDepth > 0) {
      this.notes.push(text);
      this.sinceNote = [];
      return true;
    }
    if (element === 'P' && this.sectionDepth > 0) return false;
    const { sections, appendices } = this.entries;
    if (element === 'SECTNO') {
      sections.push({ number: String(text), subject: '' });
      this.sinceSectionNumber = [];
    } else if (element === 'APP' || element === 'FP') appendices.push(String(text));
    else if (this.awaitsSubject) sections.at(-1)!.subject = text;
    this.awaitsSubject = element === 'SECTNO';
    if (element === 'HD')
      this.sinceNote?.push({ kind: 'heading', text: String(text), parent: 'SUBPART', within: null });
    this.sinceNote?.push(text);
    this.sinceSectionNumber.push(text);
    return true;
  }

  /**
   * The held blocks that belong to the body of a part whose list was left open. The last section number that was read
   * as an entry is really the body's first section.
   */
  body(): { blocks: Block[]; firstSection: string } {
    const number = this.entries.sections.pop()?.number ?? '';
    const blocks = [...this.notes, ...(this.sinceNote ?? this.sinceSectionNumber)];
    const first = Math.max(blocks.lastIndexOf(this.sinceSectionNumber[0]!), 0);
    return {
      blocks: blocks.toSpliced(first, 0, { kind: 'section', number, within: null }),
      firstSection: number,
    };
  }

  /** The notes, which are all that is kept of a list that was closed properly. */
  keptNotes(): Held[] {
    return this.notes;
  }
}
