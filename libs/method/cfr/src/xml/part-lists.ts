import type { Division } from '@regdata/domain';
import type { ListedPart } from '../findings.js';
import { isSamePart } from '../headings.js';

/** Collects the lists of parts that follow the headings of chapters. */
export class PartLists {
  readonly entries: ListedPart[] = [];
  private awaited: ListedPart | undefined;

  block(text: string, element: string, division: Division | null): void {
    if (this.awaited) this.awaited.isReserved ||= /\[\s*reserved/i.test(text);
    this.awaited = undefined;
    if (element !== 'PT') return;
    const part = text.replace(/[‐‑–—]/g, '-').replace(/\.$/, '');
    this.entries.push(
      (this.awaited = { part, chapter: division?.label ?? '', isReserved: /reserved/i.test(text) }),
    );
  }

  names(part: string): boolean {
    return this.entries.some((entry) => !entry.isReserved && isSamePart(entry.part, part));
  }

  /**
   * Marks a part as reserved because its heading says so. It is then not reported as missing, whatever the list says.
   */
  markReserved(part: string): void {
    for (const entry of this.entries) entry.isReserved ||= isSamePart(entry.part, part);
  }
}
