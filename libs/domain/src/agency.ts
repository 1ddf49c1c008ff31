/** A line of the Table of CFR Titles and Chapters. */
export interface ChapterEntry {
  readonly title: number;
  /** `I`, `101` or `Subtitle A`. */
  readonly label: string;
  readonly name: string;
  /** Bounds on a part's leading number, which in title 41 is its chapter. `null` is "End". */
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

/** The two finding aids that say who wrote what. */
export interface AgencyIndex {
  /** `YYYY-MM`, or empty when the table does not say. */
  readonly revised: string;
  readonly chapters: readonly ChapterEntry[];
  readonly nested: readonly NestedAgency[];
}

/** A row of OMB's list, in OMB's words: its agency is the guide's department, its bureau the guide's agency. */
export interface OmbBureau {
  readonly agencyName: string;
  readonly bureauName: string;
  readonly agencyCode: number;
  readonly bureauCode: number;
}
