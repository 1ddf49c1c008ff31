import { RESTRICTION_TERMS } from './counts.js';
import { InputError } from './input-error.js';

/** What one row of the dataset can stand for, the largest first. */
export const UNITS = ['title', 'chapter', 'part', 'subpart', 'section'] as const;
export type Unit = (typeof UNITS)[number];

/** How the text is counted. */
export interface Analysis {
  readonly terms: readonly string[];
  readonly unit: Unit;
  /** Whether the measures of later RegData releases are taken too. */
  readonly measures: boolean;
}

/** The guide's. */
export const DEFAULT_ANALYSIS: Analysis = { terms: RESTRICTION_TERMS, unit: 'part', measures: false };

/** Each term is a column, and a number in the record of every part. */
export const MAX_TERMS = 1000;
const LONGEST_TERM = 200;

export function analysisOf({ analysis }: { readonly analysis?: Partial<Analysis> | undefined }): Analysis {
  const { terms = RESTRICTION_TERMS, unit = 'part', measures = false } = analysis ?? {};
  return { terms, unit, measures };
}

export function isSameAnalysis(a: Analysis, b: Analysis): boolean {
  return a.unit === b.unit && a.measures === b.measures && a.terms.join('\n') === b.terms.join('\n');
}

/** The terms as they are matched and named: in lower case, with single spaces. */
export function checkedTerms(given: readonly string[]): string[] {
  const terms = given.map((term) => term.normalize().replace(/\s+/g, ' ').trim().toLowerCase());
  if (terms.length === 0 || terms.length > MAX_TERMS)
    throw new InputError(`there must be from 1 to ${MAX_TERMS} terms, and there are ${terms.length}`);
  const seen = new Set<string>();
  for (const term of terms) {
    if (term === '' || term.length > LONGEST_TERM || /\p{Cc}/u.test(term))
      throw new InputError(
        `${JSON.stringify(term.slice(0, 40))} is no term: one has from 1 to ${LONGEST_TERM} printed characters`,
      );
    // White space beside a sign is not matched, so "u. s." is the same term as "u.s.".
    const key = term.replace(/ ?([^\p{L}\p{N}_ ]) ?/gu, '$1');
    if (seen.has(key)) throw new InputError(`the term ${JSON.stringify(term)} is listed twice`);
    seen.add(key);
  }
  return terms;
}

/** What is taken of a text for the measures of later RegData releases. A sum of entropies serves only for their mean. */
export interface Measures {
  readonly conditionals: number;
  /** Restrictions, where one that leads into a list counts once for each item. */
  readonly listed: number;
  /** The restrictions that are negated, as in "is not required". */
  readonly negated: number;
  readonly sentences: number;
  readonly syllables: number;
  /** In bits. */
  readonly entropy: number;
}

export function addMeasures(a: Measures, b: Measures): Measures {
  const names = Object.keys(a) as (keyof Measures)[];
  return Object.fromEntries(names.map((name) => [name, a[name] + b[name]])) as Record<keyof Measures, number>;
}

/** Where a section, or text outside any, lies in a part's text. */
export interface Stretch {
  /** In bytes. */
  readonly length: number;
  /** `null` outside sections. */
  readonly section: string | null;
  /** `null` outside subparts. Absent before the first heading, as a volume can go on with the last one's subpart. */
  readonly subpart?: string | null;
}

export interface OutlinedStretch extends Stretch {
  /** SHA-256 of its text. */
  readonly id: string;
}
