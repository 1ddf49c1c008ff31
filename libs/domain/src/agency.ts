/** A line of the Table of CFR Titles and Chapters. */
export interface ChapterEntry {
  readonly title: number;
  /** `I`, `101` or `Subtitle A`. */
  readonly label: string;
  readonly name: string;
  /**
   * The range that a part's leading number must fall in. In title 41 that number is the part's chapter. `lastPart` is
   * `null` where the table says "End".
   */
  readonly firstPart: number;
  readonly lastPart: number | null;
}

/** An indented line of the Alphabetical List of Agencies Appearing in the CFR. */
export interface NestedAgency {
  readonly name: string;
  readonly parent: string;
  readonly title: number;
  readonly label: string;
}

/** The two finding aids (reference tables at the back of a volume) that say which agency wrote each part. */
export interface AgencyIndex {
  /** `YYYY-MM`, or empty when the table does not say. */
  readonly revised: string;
  readonly chapters: readonly ChapterEntry[];
  readonly nested: readonly NestedAgency[];
}

/**
 * A row of OMB's list of codes, in OMB's terms: OMB's "agency" is the guide's department, and OMB's "bureau" is the
 * guide's agency.
 */
export interface OmbBureau {
  readonly agencyName: string;
  readonly bureauName: string;
  readonly agencyCode: number;
  readonly bureauCode: number;
}
