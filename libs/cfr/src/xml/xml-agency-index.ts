import type { AgencyIndex } from '@regdata/domain';
import type { BlockHandler } from '@regdata/formats';
import { AgencyIndexBuilder } from '../agencies/agency-index.js';

/** Reads the two agency finding aids from the back matter of annual XML. */
export class XmlAgencyIndex implements BlockHandler {
  private readonly index = new AgencyIndexBuilder();
  private aid: string | null = null;
  private chapter = '';
  private listed = { name: '', isNested: false };

  open(element: string): void {
    if (element === 'TOCTAC' || element === 'ALPHLIST') this.aid = element;
  }

  close(element: string): void {
    if (element === this.aid) this.aid = null;
  }

  block(text: string, element: string): void {
    if (this.aid === 'TOCTAC') {
      if (element === 'CHAPNO') this.chapter = text;
      else if (element === 'SUBJECT') this.index.addChapter(this.chapter, text);
      else this.index.addTableHeading(text);
    } else if (this.aid === 'ALPHLIST') {
      if (element === 'AGENCY') this.index.startAgency(text);
      if (element === 'CFRID' && this.listed.isNested) this.index.addNested(this.listed.name, text);
      else this.listed = { name: text, isNested: element === 'SUBAGCY' };
    }
  }

  build(): AgencyIndex | null {
    return this.index.build();
  }
}
