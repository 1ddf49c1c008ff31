import type { AgencyIndex, ChapterEntry, NestedAgency } from '@regdata/domain';
import { HYPHENATED_TITLE } from '../headings.js';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const NAME_AND_RANGE = /^(.*?)\s*\(\s*Parts?\s*(\d[^()]*)\)?[^()]*$/i;

/** Collects the entries of the agency finding aids, whichever format they were read from. */
export class AgencyIndexBuilder {
  private revised = '';
  private title = 0;
  private parent = '';
  private readonly chapters: ChapterEntry[] = [];
  private readonly nested: NestedAgency[] = [];

  /**
   * Adds a line of the table that is not a chapter: the table's date, a title, or a subtitle. A subtitle can have parts
   * of its own.
   */
  addTableHeading(text: string): void {
    const [, month, year] = /Revised as of (\w{3})\D+\d+, (\d{4})/i.exec(text) ?? [];
    if (month && year)
      this.revised = `${year}-${String(MONTHS.indexOf(month.toLowerCase()) + 1).padStart(2, '0')}`;
    this.title = Number(/^Title (\d+)/i.exec(text)?.[1] ?? this.title);
    const [, letter, rest] = /^Subtitle ([A-Z])\s*[-–—_]+\s*(.*)/i.exec(text) ?? [];
    if (letter && rest) this.addChapter(`Subtitle ${letter.toUpperCase()}`, rest);
  }

  /** `text` is like "Federal Election Commission (Parts 1—9099)". Entries with no name or range are ignored. */
  addChapter(label: string, text: string): void {
    const [, printed, range] = NAME_AND_RANGE.exec(text) ?? [];
    const name = printed?.replace(/\s*\[Reserved\]/i, '').trim();
    if (!name || range === undefined) return;
    const numbers = range.match(/\d+/g)!.map(Number);
    const firstPart = numbers[0]!;
    const lastPart =
      this.title === HYPHENATED_TITLE ? firstPart : /end/i.test(range) ? null : numbers.at(-1)!;
    this.chapters.push({ title: this.title, label, name, firstPart, lastPart });
  }

  startAgency(name: string): void {
    this.parent = name;
  }

  /** `references` is like "7, III; 9, I, II". */
  addNested(name: string, references: string): void {
    for (const reference of references.split(';')) {
      const [title, ...labels] = reference.split(',').map((piece) => piece.replace(/\s+/g, ' ').trim());
      if (!/^\d+$/.test(title ?? '')) continue;
      for (const label of labels)
        this.nested.push({ name, parent: this.parent, title: Number(title), label });
    }
  }

  build(): AgencyIndex | null {
    return this.chapters.length > 0
      ? { revised: this.revised, chapters: this.chapters, nested: this.nested }
      : null;
  }
}
