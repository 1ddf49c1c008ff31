import { RESTRICTION_TERMS } from './counts.js';
import { InputError } from './input-error.js';

/** What one row of the dataset can stand for, the largest first. */
export const UNITS = ['title', 'chapter', 'part', 'subpart', 'section'] as const;
export type Unit = (typeof UNITS)[number];

/** How the text is counted. */
export interface Analysis {
  readonly terms: readonly string[];
  readonly unit: Unit;
  /** Whether to compute the {@link Measures} of later RegData releases too. */
  readonly measures: boolean;
}

/** The analysis that the guide describes: its five restriction terms, counted by part. */
export const DEFAULT_ANALYSIS: Analysis = { terms: RESTRICTION_TERMS, unit: 'part', measures: false };

/** The maximum number of terms. Each term adds a column to the dataset and a number to every part's record. */
export const MAX_TERMS = 1000;
const MAX_TERM_LENGTH = 200;

export function analysisOf({ analysis }: { readonly analysis?: Partial<Analysis> | undefined }): Analysis {
  const { terms = RESTRICTION_TERMS, unit = 'part', measures = false } = analysis ?? {};
  return { terms, unit, measures };
}

export function isSameAnalysis(a: Analysis, b: Analysis): boolean {
  return a.unit === b.unit && a.measures === b.measures && a.terms.join('\n') === b.terms.join('\n');
}

/** Validates the terms and normalises them to lower case with single spaces, as they are matched and reported. */
export function checkedTerms(given: readonly string[]): string[] {
  const terms = given.map((term) => term.normalize().replace(/\s+/g, ' ').trim().toLowerCase());
  if (terms.length === 0 || terms.length > MAX_TERMS)
    throw new InputError(`there must be from 1 to ${MAX_TERMS} terms, and there are ${terms.length}`);
  const seen = new Set<string>();
  for (const term of terms) {
    if (term === '' || term.length > MAX_TERM_LENGTH || /\p{Cc}/u.test(term))
      throw new InputError(
        `${JSON.stringify(term.slice(0, 40))} is not a valid term: a term must have 1 to ${MAX_TERM_LENGTH} characters, and no control characters`,
      );
    // Matching ignores white space next to punctuation, so "u. s." is the same term as "u.s.".
    const key = term.replace(/ ?([^\p{L}\p{N}_ ]) ?/gu, '$1');
    if (seen.has(key)) throw new InputError(`the term ${JSON.stringify(term)} is listed twice`);
    seen.add(key);
  }
  return terms;
}

/** The text measures of later RegData releases. A sum of entropies is only useful for computing their mean. */
export interface Measures {
  readonly conditionals: number;
  /** The number of restrictions, where a restriction that introduces a list counts once for each item. */
  readonly listed: number;
  /** The restrictions that are negated, as in "is not required". */
  readonly negated: number;
  readonly sentences: number;
  readonly syllables: number;
  /** The Shannon entropy of the words, without stop words, in bits. */
  readonly entropy: number;
}

export function addMeasures(a: Measures, b: Measures): Measures {
  const names = Object.keys(a) as (keyof Measures)[];
  return Object.fromEntries(names.map((name) => [name, a[name] + b[name]])) as Record<keyof Measures, number>;
}

/** A consecutive piece of a part's text: one section, or text outside any section. */
export interface Stretch {
  /** In bytes. */
  readonly length: number;
  /** `null` outside sections. */
  readonly section: string | null;
  /**
   * `null` outside subparts. Absent before the first subpart heading, because a volume can continue the subpart that
   * the previous volume ended in.
   */
  readonly subpart?: string | null;
}

export interface OutlinedStretch extends Stretch {
  /** SHA-256 of its text. */
  readonly id: string;
}
