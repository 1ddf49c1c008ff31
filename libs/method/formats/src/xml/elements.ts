import type { Utf8Text } from '../utf8-text.js';

export type Attributes = Readonly<Record<string, string>>;

export interface BlockHandler {
  open(element: string, attributes: Attributes): void;
  /** A paragraph, heading or cell with its white space collapsed, and the element that holds it. */
  block(text: string, element: string): void;
  /** May be offered a block first. Returns whether it took it, which spares decoding it for {@link block}. */
  takeUnread?(text: Utf8Text, element: string): boolean;
  close(element: string): void;
  readonly skimmer?: Skimmer;
}

/** Spares a handler the elements whose text is all that it wants, such as paragraphs and the cells of tables. */
export interface Skimmer {
  /** The elements that the handler must always be told of. */
  readonly heeded: ReadonlySet<string>;
  /** Whether it can do without the others at this place. */
  readonly isSkimming: boolean;
  /** May stand for all calls on some whole elements in a row, with no heeded one among or within them. */
  takeLines(blocks: Utf8Text): void;
}

/** Emphasis, accents and page markers: they do not split a word. */
export const TRANSPARENT = new Set(['E', 'I', 'B', 'AC', 'PRTPAGE', 'em', 'strong', 'i', 'b', 'sub']);
/** Footnote marks, fractions and breaks: they split a word but not a paragraph. */
export const WORD_BREAKS = new Set(['SU', 'FR', 'FTREF', 'LI', 'sup', 'br']);
/** Running heads and graphic ids. */
export const TYPESETTING = new Set(['EAR', 'LRH', 'RRH', 'GID', 'MID']);
