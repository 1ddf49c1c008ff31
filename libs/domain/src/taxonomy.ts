export const NAICS_LEVELS: readonly number[] = [2, 3, 4, 5, 6];

export interface Industry {
  readonly code: string;
  readonly name: string;
  readonly level: number;
  readonly parent: string | null;
}

export interface Taxonomy {
  /** Such as `2007`; `null` when the list does not say. */
  readonly vintage: string | null;
  /** True for a user's own categories, whose levels count from 1. */
  readonly isCustom?: true;
  /** Each parent before its children. NAICS is in order of code. */
  readonly industries: readonly Industry[];
}
