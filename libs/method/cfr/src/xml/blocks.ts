import { Utf8Text } from '@regdata/formats';
import type { ListedSection } from '../findings.js';

/** An open note, appendix, extract or table. Headings and section numbers in one may be quoted from anywhere. */
export interface Quotation {
  readonly element: string;
  readonly outer: Quotation | null;
}

/** What begins or ends at a place between the lines of a part. */
export type Mark =
  | { readonly kind: 'section'; readonly number: string; readonly within: Quotation | null }
  | { readonly kind: 'section end'; readonly within: Quotation | null }
  | {
      readonly kind: 'heading';
      readonly text: string;
      readonly parent: string;
      readonly within: Quotation | null;
    }
  /** Marks where a `PART` element or a contents list opens. The arrays are filled as the list is read. */
  | { readonly kind: 'front'; readonly sections: ListedSection[]; readonly appendices: string[] }
  | { readonly kind: 'appendix' | 'stray entry' }
  /** Marks the start or end of the text that an effective-date note reprints. */
  | { readonly kind: 'revision' | 'revision end'; readonly within: Quotation | null };

/** One or more lines of a part's text, or a mark between them. */
export type Block = string | Utf8Text | Mark;

export function isText(block: Block): block is string | Utf8Text {
  return typeof block === 'string' || block instanceof Utf8Text;
}

export function isMark(block: Block): block is Mark {
  return !isText(block);
}

export function depthOf(quotation: Quotation | null): number {
  return quotation ? 1 + depthOf(quotation.outer) : 0;
}
