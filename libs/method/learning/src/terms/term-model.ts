import type { BuiltinSummary } from '@regdata/domain';
import type { SparseMatrix } from '../features/sparse.js';
import type { Network } from './network.js';

/** What each term says of each place in an `IndustryTree`. A matrix has a vector for each term. */
export interface TermWeights {
  /** Inverse document frequency among the trainers; 0 for a term that is not used. */
  readonly idf: Float32Array;
  /** From the lists of each industry's regulatory words. */
  readonly listed: SparseMatrix;
  /** From Census's titles, descriptions and index entries. */
  readonly described: SparseMatrix;
  /** Logits fitted to labelled texts: of a subsector among all, and of a finer industry given its parent. */
  readonly learned: SparseMatrix;
  readonly intercepts: Float32Array;
  /** The same log-odds before any text is read. */
  readonly priors: Float32Array;
}

/** Each is shared by all industries, so it also serves those that no labelled text has. */
export interface Networks {
  /** Gives the probability that a text regulates any particular industry. */
  readonly gate: Network;
  /** Gives a subsector's probability, given that it does. */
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
