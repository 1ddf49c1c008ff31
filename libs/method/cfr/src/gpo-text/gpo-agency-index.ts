import type { AgencyIndex } from '@regdata/domain';
import { AgencyIndexBuilder } from '../agencies/agency-index.js';

const TABLE = /^\s*Table of CFR Titles and Chapters\s*$/;
const LIST = /^\s*Alphabetical List of Agencies Appearing in the CFR\s*$/;
const OTHER_AID =
  /^\s*(?:List of CFR Sections Affected|Table of OMB Control Numbers|Redesignation Tables?)\s*$/;
const CHAPTER_LINE = /^\s*([IVXLC\d]+(?:--[IVXLC\d]+)?) {2,}(\S.*)$/;
const HEADING_LINE = /^\s*(?:Title \d+|Subtitle [A-Z]|\(Revised as of|CFR Index)\b/;
/** The minimum indent of the alphabetical list's second column, which has each agency's titles and chapters. */
const REFERENCE_INDENT = 40;
/** A nested name is indented by two or four spaces, the rest of a wrapped name by five or more. */
const WRAP_INDENT = 5;

/** Reads the two agency finding aids from GPO's text, where their entries wrap. */
export class GpoAgencyIndex {
  private readonly index = new AgencyIndexBuilder();
  private aid: 'table' | 'list' | null = null;
  private tableEntry: { label: string | null; text: string } | null = null;
  private listEntry: { name: string; isNested: boolean; references: string } | null = null;

  line(line: string): void {
    if (TABLE.test(line) || LIST.test(line) || OTHER_AID.test(line)) {
      this.flush();
      this.aid = TABLE.test(line) ? 'table' : LIST.test(line) ? 'list' : null;
    } else if (line.trim() !== '') {
      if (this.aid === 'table') this.readTableLine(line);
      if (this.aid === 'list') this.readListLine(line.trimEnd());
    }
  }

  build(): AgencyIndex | null {
    this.flush();
    return this.index.build();
  }

  private readTableLine(line: string): void {
    const [, label, name] = CHAPTER_LINE.exec(line) ?? [];
    if (label !== undefined || HEADING_LINE.test(line)) {
      this.flush();
      this.tableEntry = { label: label ?? null, text: (name ?? line).trim() };
    } else if (this.tableEntry) {
      this.tableEntry.text = joinWrapped(this.tableEntry.text, line);
    }
  }

  private readListLine(line: string): void {
    const name = line.trim().split(/\s{2,}|\s(?=\d+, )/, 1)[0]!;
    const references = line.trim().slice(name.length);
    const indent = line.length - line.trimStart().length;
    if (indent < WRAP_INDENT) {
      this.flush();
      this.listEntry = { name, references, isNested: indent > 0 };
    } else if (this.listEntry) {
      if (indent < REFERENCE_INDENT) this.listEntry.name = joinWrapped(this.listEntry.name, name);
      this.listEntry.references += ` ${indent < REFERENCE_INDENT ? references : line.trim()}`;
    }
  }

  private flush(): void {
    const { tableEntry, listEntry, index } = this;
    if (tableEntry?.label) index.addChapter(tableEntry.label, withDashes(tableEntry.text));
    else if (tableEntry) index.addTableHeading(withDashes(tableEntry.text));
    if (listEntry?.isNested) index.addNested(withDashes(listEntry.name), listEntry.references);
    else if (listEntry) index.startAgency(withDashes(listEntry.name));
    this.tableEntry = this.listEntry = null;
  }
}

function joinWrapped(text: string, line: string): string {
  return text + (text.endsWith('-') ? '' : ' ') + line.trim();
}

function withDashes(text: string): string {
  return text.replaceAll('--', '—');
}
