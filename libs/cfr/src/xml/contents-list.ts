import type { Utf8Text } from '@regdata/formats';

const isNote = (element: string): boolean =>
  element === 'AUTH' || element === 'SOURCE' || element === 'EDNOTE';

/** Most are dropped, so they are not decoded. */
type Held = string | Utf8Text;

/**
 * Holds back the blocks inside a `CONTENTS` element. They are dropped as the part's contents list, unless a
 * section with a paragraph shows that the element was left open and has swallowed the part's body.
 */
export class ContentsList {
  /** The authority and source notes seen, and all that followed the latest. */
  private notes: Held[] = [];
  private sinceNote: Held[] | null = null;
  private sinceSectionNumber: Held[] = [];
  private noteDepth = 0;
  private sectionDepth = 0;
  private sectionNumber: Held = '';

  open(element: string): void {
    if (isNote(element)) this.noteDepth++;
    if (element === 'SECTION') this.sectionDepth++;
  }

  close(element: string): void {
    if (isNote(element)) this.noteDepth--;
    if (element === 'SECTION') this.sectionDepth--;
  }

  /** Returns whether it took the block, which it does unless that proves to be body. */
  hold(text: Held, element: string): boolean {
    if (this.noteDepth > 0) {
      this.notes.push(text);
      this.sinceNote = [];
      return true;
    }
    if (element === 'P' && this.sectionDepth > 0) return false;
    if (element === 'SECTNO') {
      this.sectionNumber = text;
      this.sinceSectionNumber = [];
    }
    this.sinceNote?.push(text);
    this.sinceSectionNumber.push(text);
    return true;
  }

  /** The part's text before the block that proved to be body. */
  body(): { blocks: string[]; firstSection: string } {
    return {
      blocks: [...this.notes, ...(this.sinceNote ?? this.sinceSectionNumber)].map(String),
      firstSection: String(this.sectionNumber),
    };
  }

  /** What is kept of a list that closed as it should. */
  keptNotes(): Held[] {
    return this.notes;
  }
}
