import { InputError } from '@regdata/domain';
import { withoutTypesetting } from '@regdata/formats';
import type { Report } from '../findings.js';
import { GpoAgencyIndex } from './gpo-agency-index.js';
import { GpoParts } from './gpo-parts.js';
import { PassageReader } from './passages.js';

const FINDING_AIDS = /^\s*(?:FINDING AIDS|Title 3 Finding Aids)\s*$/;
const COVER = /^\s*\[Title\s+(\d+)\s+CFR/;
const LAST_FINDING_AID = /^\s*List of CFR Sections Affected\s*$/;

/** Sends the body of GPO's text to the part reader and its finding aids to the agency reader. */
export class GpoVolume {
  private readonly parts: GpoParts;
  private readonly passages: PassageReader;
  private readonly agencies = new GpoAgencyIndex();
  private isInFindingAids = false;
  /**
   * The back matter that the volume's table of contents lists and that has not been seen yet. Plain text has no closing
   * tag, so this is how a truncated file is detected.
   */
  private awaited: 'the finding aids' | 'the List of CFR Sections Affected' | null = null;
  private announcesLastAid = false;
  private isAfterBlank = false;

  constructor(
    private readonly title: number,
    private readonly report: Report,
  ) {
    this.parts = new GpoParts(title, report);
    this.passages = new PassageReader((passage) => this.parts.add(passage));
  }

  line(rawLine: string): void {
    const line = withoutTypesetting(rawLine);
    if (this.isInFindingAids) {
      this.readFindingAids(line);
    } else if (FINDING_AIDS.test(line)) {
      this.passages.end();
      // Before the first part, "Finding Aids" is only an entry in the table of contents.
      if (this.parts.headingsSeen === 0 && !this.parts.hasCandidate) return;
      this.parts.end();
      this.isInFindingAids = true;
      this.awaited = this.announcesLastAid ? 'the List of CFR Sections Affected' : null;
    } else {
      if (this.parts.headingsSeen === 0) this.readFrontMatter(line);
      this.passages.line(line);
    }
  }

  end(): void {
    this.passages.end();
    this.parts.end();
    if (this.awaited)
      throw new InputError(
        `cut short: the text ends before ${this.awaited} that its table of contents lists`,
      );
    if (this.parts.headingsSeen === 0)
      throw new InputError('cut short or not a CFR volume: it has no part heading');
    const index = this.agencies.build();
    if (index) this.report({ kind: 'agencies', index });
  }

  private readFrontMatter(line: string): void {
    if (/^\s*(?:Finding Aids:|Table of CFR Titles and Chapters ?\.{3})/.test(line))
      this.awaited = 'the finding aids';
    if (/^\s*List of CFR Sections Affected ?\.{3}/.test(line)) this.announcesLastAid = true;
  }

  private readFindingAids(line: string): void {
    const nextTitle = COVER.exec(line)?.[1];
    if (nextTitle !== undefined) {
      if (Number(nextTitle) !== this.title)
        throw new InputError(
          `it holds both title ${this.title} and title ${nextTitle}; supply one file per volume`,
        );
      this.isInFindingAids = false;
      this.awaited = this.announcesLastAid ? 'the finding aids' : null;
    }
    // The real heading follows a blank line. The first page of the finding aids has the same words within a list.
    if (this.isAfterBlank && LAST_FINDING_AID.test(line)) this.awaited = null;
    this.isAfterBlank = line.trim() === '';
    this.agencies.line(line);
  }
}
