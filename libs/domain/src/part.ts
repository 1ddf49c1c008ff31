import type { Measures } from './analysis.js';
import { type Counts, areRestrictionTerms } from './counts.js';
import { compareText, sha256 } from './identity.js';

export interface PartRef {
  readonly title: number;
  /** As printed: `21`, `1c`, `147A`, `50-201`. With another unit, its name: `101.9`, `101 subpart A`, `chapter I`. */
  readonly part: string;
  /** With another unit, its cells after the title: none, the chapter, or the part and the subpart or section. */
  readonly place?: readonly string[];
}

/** The chapter, or the subtitle where there is no chapter, that a part is printed under. */
export interface Division {
  /** `I`, `101` or `Subtitle A`. */
  readonly label: string;
  readonly name: string;
}

/** Where a text lies in a pack. */
export interface Segment {
  /** SHA-256 of the text. */
  readonly id: string;
  readonly pack: string;
  readonly offset: number;
  readonly length: number;
  /** Shows damage in half the time that the id does, or less. Sections lack it, and so may texts of older stores. */
  readonly crc32?: number;
  /** With the guide's terms, from the splitter's reading of the text. Sections and older stores lack it too. */
  readonly counts?: Counts;
}

/** As much of a part as one volume prints under one heading. */
export interface PartPiece {
  readonly part: string;
  readonly division: Division | null;
  /** Equal for two printings of the same stretch of a part, different for a continuation. */
  readonly opening: string;
  readonly segment: Segment;
  /** Smoothing compares years by words, which unlike bytes do not depend on the format. */
  readonly words?: number;
  /** Of the text that its effective-date notes reprint before it is in force, by the guide's terms. */
  readonly pending?: Counts;
}

/** A whole part in one edition, or the unit that the edition has in place of parts. */
export interface Part extends PartRef {
  readonly division: Division | null;
  readonly textId: string;
  readonly segments: readonly Segment[];
  /** Set where the text is another year's, standing in. */
  readonly repair?: Repair<Part>;
  /** With another unit, the parts that it lies in or is made of. */
  readonly members?: readonly Pick<Part, 'part' | 'division'>[];
}

/** `merged` is a part that had taken in the text of the next, whose heading was lost. */
export type RepairedFault = 'missing' | 'smaller' | 'larger' | 'merged';

export interface Repair<Raw> {
  readonly fault: RepairedFault;
  readonly fromYear: number;
  /** The year that shows the fault did not last; `null` for the eCFR. */
  readonly laterYear: number | null;
  /** What the year's own volumes have; `null` if they lack the part. */
  readonly raw: Raw | null;
}

export interface Attribution {
  /** Empty when nothing names one. */
  readonly agency: string;
  readonly agencyId: number | null;
  /** Empty for an independent agency. */
  readonly department: string;
  readonly departmentId: number | null;
}

export interface MeasuredPart extends PartRef, Attribution {
  readonly textId: string;
  readonly counts: Counts;
  readonly measures?: Measures;
  readonly repair?: Repair<Pick<MeasuredPart, 'textId' | 'counts' | 'measures'>>;
}

const DIGITS = /^\d{1,15}$/;

/** Natural order: 1, 1c, 2, 10, 50-201, 50-1000. */
export function comparePartNumbers(a: string, b: string): number {
  if (DIGITS.test(a) && DIGITS.test(b)) return Number(a) - Number(b) || compareText(a, b);
  const piecesOf = (part: string): string[] => part.toLowerCase().match(/\d+|[a-z]+/g) ?? [];
  const left = piecesOf(a);
  const right = piecesOf(b);
  for (let at = 0; at < Math.min(left.length, right.length); at++) {
    const difference = Number(left[at]) - Number(right[at]);
    const order = Number.isNaN(difference) ? compareText(left[at]!, right[at]!) : difference;
    if (order !== 0) return order;
  }
  return left.length - right.length || compareText(a, b);
}

/** Equal for the same part, in whichever case the letters of its number are printed. Subparts Cc and CC differ. */
export function partKey({ title, part }: PartRef): string {
  if (part === part.toLowerCase()) return `${title} ${part}`;
  return `${title} ${part.replace(/^[^. ]+/, (number) => number.toLowerCase())}`;
}

export function textIdOf(segments: readonly Segment[]): string {
  return segments.length === 1 ? segments[0]!.id : sha256(segments.map(({ id }) => id).join());
}

export function compareParts(a: PartRef, b: PartRef): number {
  return a.title - b.title || comparePartNumbers(a.part, b.part);
}

/** The length of the texts of parts. */
export function bytesOf(parts: readonly Pick<Part, 'segments'>[]): number {
  return parts.flatMap(({ segments }) => segments).reduce((sum, { length }) => sum + length, 0);
}

/** The counts of a text, if the splitter's are those wanted. A term could run across the join of two segments. */
export function knownCounts(
  { segments }: Pick<Part, 'segments'>,
  terms: readonly string[],
): Counts | undefined {
  return segments.length === 1 && areRestrictionTerms(terms) ? segments[0]!.counts : undefined;
}

/** Parts, and the texts that they stand in for, so that raw values are computed too. */
export function withRawTexts(parts: readonly Part[]): Part[] {
  return parts.flatMap((part) => (part.repair?.raw ? [part, part.repair.raw] : [part]));
}
