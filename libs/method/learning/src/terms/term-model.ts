import type { BuiltinSummary } from '@regdata/domain';
import type { SparseMatrix } from '../features/sparse.js';
import type { Network } from './network.js';

/** The weight of each term for each place in an `IndustryTree`. Each matrix has one vector for each term. */
export interface TermWeights {
  /** Inverse document frequency among the trainers; 0 for a term that is not used. */
  readonly idf: Float32Array;
  /** From the lists of each industry's regulatory words. */
  readonly listed: SparseMatrix;
  /** From Census's titles, descriptions and index entries. */
  readonly described: SparseMatrix;
  /**
   * The coefficients of logits fitted to labelled texts. A subsector's logit is unconditional, and a finer industry's
   * is conditional on its parent.
   */
  readonly learned: SparseMatrix;
  readonly intercepts: Float32Array;
  /** The prior log-odds of each place, which apply before any text is read. */
  readonly priors: Float32Array;
}

/** The model's three networks. All industries share them, so they also work for industries with no labelled text. */
export interface Networks {
  /** Gives the probability that a text regulates any particular industry. */
  readonly gate: Network;
  /** Gives a subsector's probability, given that the text regulates some particular industry. */
  readonly subsector: Network;
  /** Gives a finer industry's probability, given that its parent is relevant. */
  readonly child: Network;
}

/** A built-in model. It is plain data, which another thread can be given. docs/builtin-model.md has the method. */
export interface TermModel {
  readonly summary: BuiltinSummary;
  /** Stems joined by spaces. */
  readonly terms: readonly string[];
  readonly weights: TermWeights;
  readonly networks: Networks;
}
