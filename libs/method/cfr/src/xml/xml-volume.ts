import type { Allocate, Attributes, BlockHandler, Skimmer, Utf8Text } from '@regdata/formats';
import type { Report } from '../findings.js';
import { HEEDED } from './element-roles.js';
import { XmlAgencyIndex } from './xml-agency-index.js';
import { XmlParts } from './xml-parts.js';

/**
 * The elements of a volume's back matter. A part printed there, such as 26 CFR 602, is a reprint and is not counted.
 */
const BACK_MATTER = new Set(['BMTR', 'FAIDS', 'TOCTAC', 'ALPHLIST', 'LSA', 'OMBNOS']);
const HEEDED_IN_VOLUME = new Set([...HEEDED, ...BACK_MATTER]);

/** Sends the body of an annual or eCFR document to the part reader, and its back matter to the agency reader. */
export class XmlVolume implements BlockHandler, Skimmer {
  readonly skimmer = this;
  readonly heeded = HEEDED_IN_VOLUME;
  private readonly parts: XmlParts;
  private readonly agencies = new XmlAgencyIndex();
  private depth = 0;
  private backMatterDepth = 0;

  constructor(
    title: number,
    private readonly report: Report,
    allocate: Allocate,
  ) {
    this.parts = new XmlParts(title, report, allocate);
  }

  get isSkimming(): boolean {
    return this.backMatterDepth > 0 ? !this.agencies.isInAid : this.parts.isSkimming;
  }

  open(element: string, attributes: Attributes): void {
    this.depth++;
    if (this.backMatterDepth > 0 || BACK_MATTER.has(element)) {
      this.backMatterDepth++;
      this.agencies.open(element);
    } else {
      this.parts.open(element, attributes);
    }
  }

  block(text: string, element: string): void {
    (this.backMatterDepth > 0 ? this.agencies : this.parts).block(text, element);
  }

  takeUnread(text: Utf8Text, element: string): boolean {
    if (this.backMatterDepth === 0) return this.parts.takeUnread(text, element);
    this.agencies.block(text, element);
    return true;
  }

  takeLines(blocks: Utf8Text): void {
    if (this.backMatterDepth === 0) this.parts.takeLines(blocks);
  }

  close(element: string): void {
    if (this.backMatterDepth > 0) {
      this.backMatterDepth--;
      this.agencies.close(element);
    } else {
      this.parts.close(element);
    }
    if (--this.depth > 0) return;
    this.parts.end();
    const index = this.agencies.build();
    if (index) this.report({ kind: 'agencies', index });
  }
}
