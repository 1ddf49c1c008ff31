import type { Span } from '../paragraphs.js';

/** Matches the words before a negated term. "Whether or not" negates nothing. */
const NEGATION =
  /(?:(?<!\bor\s+)\b(?:not|cannot|never|no\s+longer|neither|nor)|n['’]t)(?:\s+(?:be|been|being|otherwise|\p{L}+ly)){0,3}\s+$/iu;
/** Auxiliary verbs, which are never negated by the words before them. "Shall not" is still a prohibition. */
const AUXILIARY = /^(?:shall|must|may|should|will)\b/i;
const REACH = 80;

/**
 * Counts the restrictions in phrases that lift a duty: one in "is not required", and two in "shall not be required".
 */
export function countNegated(text: string, restrictions: readonly Span[]): number {
  const isAuxiliary = ({ start, end }: Span): boolean => AUXILIARY.test(text.slice(start, end));
  let count = 0;
  for (const [at, term] of restrictions.entries()) {
    const from = Math.max(0, term.start - REACH);
    const negation = isAuxiliary(term) ? null : NEGATION.exec(text.slice(from, term.start));
    if (!negation) continue;
    const verb = restrictions[at - 1];
    const isItsVerb = verb && isAuxiliary(verb) && text.slice(verb.end, from + negation.index).trim() === '';
    count += isItsVerb ? 2 : 1;
  }
  return count;
}
