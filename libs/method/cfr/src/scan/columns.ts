import { isFolio, isRunningHead } from './running-heads.js';

/** A word where it stands on the page, in any unit. `y` is the middle of its height. */
export interface PlacedWord {
  readonly text: string;
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

interface Piece {
  readonly words: readonly PlacedWord[];
  readonly y: number;
  side: 'left' | 'right' | 'across';
}

/** The gutter, the gap between the two columns, is searched for between these fractions of the text's width. */
const GUTTER_FROM = 0.4;
const GUTTER_TO = 0.6;
const GUTTER_STEPS = 100;
/**
 * A line is full width if it is wider than `FULL_WIDTH` columns. Two lines are adjacent if they are less than
 * `NEXT_LINE` line heights apart.
 */
const FULL_WIDTH = 1.75;
const NEXT_LINE = 2.5;

export function median(values: readonly number[]): number | undefined {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Finds the gutter: the x position near the middle of the page that the fewest words cross. */
export function gutterOf(lines: readonly (readonly PlacedWord[])[]): number {
  const words = lines.flat().filter(isWord);
  const left = words.reduce((least, word) => Math.min(least, word.left), Infinity);
  const right = words.reduce((most, word) => Math.max(most, word.right), -Infinity);
  const places = Array.from(
    { length: GUTTER_STEPS + 1 },
    (_none, step) =>
      left + (right - left) * (GUTTER_FROM + ((GUTTER_TO - GUTTER_FROM) * step) / GUTTER_STEPS),
  );
  const crossings = places.map((x) => words.filter((word) => word.left <= x && x <= word.right).length);
  const fewest = Math.min(...crossings);
  return median(places.filter((_x, at) => crossings[at] === fewest))!;
}

/**
 * The words on each side of the gutter, or `null` for a line that runs across it. Words are placed by their
 * middles, as a speck in the gutter is often read with the word beside it.
 */
export function halvesOf(
  line: readonly PlacedWord[],
  gutter: number,
  leastGap: number,
): [PlacedWord[], PlacedWord[]] | null {
  const [left, right] = splitAt(line.filter(isWord), gutter);
  if (left.length === 0 || right.length === 0)
    return middleOf(line.filter(isWord)[0] ?? line[0]!) < gutter ? [[...line], []] : [[], [...line]];
  return right[0]!.left - left.at(-1)!.right < leastGap ? null : splitAt(line, gutter);
}

function isWord({ text }: PlacedWord): boolean {
  return /\w\w|\d/.test(text);
}

function middleOf({ left, right }: PlacedWord): number {
  return (left + right) / 2;
}

function splitAt(line: readonly PlacedWord[], gutter: number): [PlacedWord[], PlacedWord[]] {
  return [line.filter((word) => middleOf(word) < gutter), line.filter((word) => middleOf(word) >= gutter)];
}

/**
 * A page's lines in reading order: between any lines that run across the page, the left column and then the right.
 * `lines` may be in any order, and one line may join both columns. `lineHeight` is the height of the type.
 */
export function inReadingOrder(
  lines: readonly (readonly PlacedWord[])[],
  lineHeight: number,
  leastGap: number,
): string[] {
  const gutter = gutterOf(lines);
  const pieceOf = (words: readonly PlacedWord[], side: Piece['side']): Piece[] =>
    words.length > 0 ? [{ words, side, y: median(words.map(({ y }) => y))! }] : [];
  const across = lines.filter((line) => halvesOf(line, gutter, leastGap) === null);
  const widthOf = (line: readonly PlacedWord[]): number => line.at(-1)!.right - line[0]!.left;
  // A lone full-width line is really one line from each column, joined by OCR: a heading across the page would be
  // centred, and a table or paragraph would have several lines.
  const isTwoLinesJoined = (line: readonly PlacedWord[]): boolean =>
    widthOf(line) >
      (gutter - median(lines.map((each) => each[0]!.left).filter((left) => left < gutter))!) * FULL_WIDTH &&
    !across.some((other) => other !== line && Math.abs(other[0]!.y - line[0]!.y) < lineHeight * NEXT_LINE) &&
    across.length < lines.length / 4;
  const pieces = lines
    .flatMap((line) => {
      const halves =
        halvesOf(line, gutter, leastGap) ?? (isTwoLinesJoined(line) ? splitAt(line, gutter) : null);
      return halves
        ? [...pieceOf(halves[0], 'left'), ...pieceOf(halves[1], 'right')]
        : pieceOf(line, 'across');
    })
    .sort((a, b) => a.y - b.y);

  const rowOf = (piece: Piece | undefined): Piece[] =>
    pieces.filter(({ y }) => piece && Math.abs(y - piece.y) < lineHeight);
  const head = rowOf(pieces.find(({ words }) => /\w{3}|\d\.\d/.test(textOf(words))));
  const headText = textOf(head.flatMap(({ words }) => words).sort((a, b) => a.left - b.left));
  const hasHead = isRunningHead(headText);
  const body = hasHead ? pieces.slice(pieces.indexOf(head.at(-1)!) + 1) : pieces;
  const foot = body.findLast(({ words }) => /\w/.test(textOf(words)));
  if (foot && isFolio(textOf(foot.words))) foot.side = 'across';

  const ordered = hasHead ? [headText] : [];
  const rightColumn: string[] = [];
  for (const { words, side } of body) {
    if (side === 'across') ordered.push(...rightColumn.splice(0));
    (side === 'right' ? rightColumn : ordered).push(textOf(words));
  }
  return [...ordered, ...rightColumn];
}

function textOf(words: readonly PlacedWord[]): string {
  return words.map(({ text }) => text).join(' ');
}
