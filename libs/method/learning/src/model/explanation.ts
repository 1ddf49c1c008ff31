import type { EstimatorKind } from '@regdata/domain';
import type { Passage } from '@regdata/text';

export interface Evidence {
  /** For a built-in model, a term of one to four words, in the singular. */
  readonly bigram: string;
  readonly occurrences: number;
  /**
   * For a logit, the bigram's contribution to the log-odds. For a forest, the probability that is lost without the
   * bigram. For a built-in model, the log-odds that are lost without it.
   */
  readonly effect: number;
  readonly passages: readonly Passage[];
}

export interface Explanation {
  readonly estimator: EstimatorKind | 'builtin';
  readonly probability: number;
  /** The probability of a text that has none of the model's bigrams. */
  readonly baseline: number;
  /**
   * Set when the probability came from subparts. It gives the heading and the offset in the text of the subpart that
   * scored highest, which is where the evidence comes from.
   */
  readonly subpart?: { readonly heading: string; readonly at: number };
  /** The strongest first. */
  readonly raised: readonly Evidence[];
  readonly lowered: readonly Evidence[];
}

/** How many bigrams to give in each direction, and how many passages for each. */
export interface ExplanationLimits {
  readonly bigrams: number;
  readonly passages: number;
}
