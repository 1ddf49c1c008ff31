/** The guide's regulatory restrictions, in the order of its columns. */
export const RESTRICTION_TERMS: readonly string[] = ['shall', 'must', 'may not', 'required', 'prohibited'];

export interface Counts {
  readonly words: number;
  /** Occurrences of each term, in the order of the term list. */
  readonly terms: readonly number[];
}

export function areRestrictionTerms(terms: readonly string[]): boolean {
  return (
    terms.length === RESTRICTION_TERMS.length && terms.every((term, at) => term === RESTRICTION_TERMS[at])
  );
}

export function restrictionsOf(counts: Counts): number {
  return counts.terms.reduce((sum, count) => sum + count, 0);
}

export function addCounts(a: Counts, b: Counts): Counts {
  return { words: a.words + b.words, terms: a.terms.map((count, term) => count + (b.terms[term] ?? 0)) };
}
