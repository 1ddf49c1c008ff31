const NOTES = new Set(['AUTH', 'SOURCE', 'EDNOTE']);

/**
 * Holds back the blocks inside a `CONTENTS` element. They are dropped as the part's contents list, unless a
 * section with a paragraph shows that the element was left open and has swallowed the part's body.
 */
export class ContentsList {
  /** The authority and source notes seen, and all that followed the latest. */
  private notes: string[] = [];
  private sinceNote: string[] | null = null;
  private sinceSectionNumber: string[] = [];
  private noteDepth = 0;
  private sectionDepth = 0;
  private sectionNumber = '';

  open(element: string): void {
    if (NOTES.has(element)) this.noteDepth++;
    if (element === 'SECTION') this.sectionDepth++;
  }

  close(element: string): void {
    if (NOTES.has(element)) this.noteDepth--;
    if (element === 'SECTION') this.sectionDepth--;
  }

  /** Returns the part's text so far once `text` proves to be body, and `null` while the list goes on. */
  add(text: string, element: string): { blocks: string[]; firstSection: string } | null {
    if (this.noteDepth > 0) {
      this.notes.push(text);
      this.sinceNote = [];
      return null;
    }
    if (element === 'SECTNO') {
      this.sectionNumber = text;
      this.sinceSectionNumber = [];
    }
    this.sinceNote?.push(text);
    this.sinceSectionNumber.push(text);
    if (element !== 'P' || this.sectionDepth === 0) return null;
    return {
      blocks: [...this.notes, ...(this.sinceNote ?? this.sinceSectionNumber)],
      firstSection: this.sectionNumber,
    };
  }

  /** What is kept of a list that closed as it should. */
  keptNotes(): string[] {
    return this.notes;
  }
}
