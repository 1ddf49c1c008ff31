import type { Utf8Text } from '../utf8-text.js';

export type Attributes = Readonly<Record<string, string>>;

export interface BlockHandler {
  open(element: string, attributes: Attributes): void;
  /** A paragraph, heading or cell with its white space collapsed, and the element that holds it. */
  block(text: string, element: string): void;
  /**
   * A fast path that may be called instead of {@link block}, with the text undecoded. If it returns false, the text is
   * decoded and passed to {@link block}.
   */
  takeUnread?(text: Utf8Text, element: string): boolean;
  close(element: string): void;
  readonly skimmer?: Skimmer;
}

/** Lets a handler skip the events for elements of which it only wants the text, such as paragraphs and table cells. */
export interface Skimmer {
  /** The elements that the handler must always be told of. */
  readonly heeded: ReadonlySet<string>;
  /** Whether the events for all other elements can be skipped at the current position. */
  readonly isSkimming: boolean;
  /**
   * Receives the text of a run of complete elements, one block to a line, in place of their `open`, `block` and `close`
   * calls. No heeded element is among or within them.
   */
  takeLines(blocks: Utf8Text): void;
}

/** Emphasis, accents and page markers: they do not split a word. */
export const TRANSPARENT = new Set(['E', 'I', 'B', 'AC', 'PRTPAGE', 'em', 'strong', 'i', 'b', 'sub']);
/** Footnote marks, fractions and breaks: they split a word but not a paragraph. */
export const WORD_BREAKS = new Set(['SU', 'FR', 'FTREF', 'LI', 'sup', 'br']);
/** Running heads and graphic ids. */
export const TYPESETTING = new Set(['EAR', 'LRH', 'RRH', 'GID', 'MID']);
