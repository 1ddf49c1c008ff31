import type { BuiltinName, Taxonomy } from '@regdata/domain';

/** A code stands for all industries under it, and for those above it. */
export interface IndustryLabel {
  /** The industries that the text chiefly regulates. */
  readonly main: readonly string[];
  /** Other industries that the text also regulates. They count for less in training, and as right in evaluation. */
  readonly also: readonly string[];
}

export type Label = IndustryLabel | 'housekeeping' | 'general';

export interface LabelledText {
  readonly kind: 'part' | 'rulemaking';
  readonly name: string;
  /** The title of the CFR, by which texts are held out. It is never a feature. */
  readonly title: number;
  readonly text: string;
  readonly label: Label;
}

export interface WordList {
  /** An industry's code, `housekeeping` or `general`. */
  readonly code: string;
  readonly strong: readonly string[];
  readonly weak: readonly string[];
}

/** What Census says of a six-digit industry. */
export interface Description {
  readonly code: string;
  readonly prose: string;
  readonly indexEntries: readonly string[];
}

/** All that a built-in model is made from. */
export interface Sources {
  readonly name: BuiltinName;
  readonly taxonomy: Taxonomy;
  readonly texts: readonly LabelledText[];
  readonly wordLists: readonly WordList[];
  readonly descriptions: readonly Description[];
}
