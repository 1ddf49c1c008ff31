import type { Parameters } from '../address.js';
import type { MarkName } from './marks.js';

export interface Point {
  readonly year: number;
  readonly value: number;
  readonly marks: readonly MarkName[];
}

export interface Line {
  readonly name: string;
  readonly marks: readonly MarkName[];
  readonly points: readonly Point[];
  /** The view that explains a change in this line. The caller adds the `from` and `to` years to its parameters. */
  readonly explained: { readonly view: string; readonly parameters: Parameters };
}

/** The colours also differ in lightness, so that they can be told apart in greyscale and with poor colour vision. */
const COLOURS = ['#1b5a8c', '#c2571a', '#12806f', '#8a1f5c', '#6f6ab8', '#7c8c14', '#12344d', '#d6486a'];

export const MAX_LINES = COLOURS.length;

export function colourOf(line: number): string {
  return COLOURS[line % COLOURS.length]!;
}
