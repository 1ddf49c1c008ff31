import { type Documents, idfAmong, weighDocuments } from '../features/documents.js';
import { type SparseMatrix, allocatorIn, heightOf, matrixBytes, rankEntries } from '../features/sparse.js';
import type { RankedDocuments } from '../forest/candidates.js';

/** The trainers' bigram counts, both in full and with the industry names that labelled them masked out. */
export interface TrainerCounts {
  readonly plain: SparseMatrix;
  readonly masked: SparseMatrix;
}

export interface Fold {
  readonly training: Documents & RankedDocuments;
  readonly heldOut: Documents;
  readonly heldOutMasked: Documents;
}

export interface FoldOptions {
  readonly counts: TrainerCounts;
  readonly foldOf: readonly number[];
  /** With `null`, nothing is held out. */
  readonly fold: number | null;
  /** Without forests, the ranked columns are left empty. */
  readonly hasForests?: boolean;
  /** A buffer from {@link foldBuffer}. Any fold that it held before is overwritten. */
  readonly buffer?: SharedArrayBuffer;
}

/**
 * Allocates a buffer that can hold any one fold, to be reused. V8 ignores shared memory when it decides to collect
 * garbage, so a new buffer for each fold would pile up. Pages that a fold never touches take no memory.
 */
export function foldBuffer({ plain, masked }: TrainerCounts): SharedArrayBuffer {
  const vectors = Math.max(heightOf(plain), plain.width);
  const entries = 3 * plain.indexes.length + 2 * masked.indexes.length;
  return new SharedArrayBuffer(7 * matrixBytes(vectors, 0) + matrixBytes(0, entries));
}

export function prepareFold({
  counts,
  foldOf,
  fold,
  hasForests = true,
  buffer = foldBuffer(counts),
}: FoldOptions): Fold {
  const allocate = allocatorIn(buffer);
  const kept = [...foldOf.keys()].filter((number) => foldOf[number] !== fold);
  const heldOut = [...foldOf.keys()].filter((number) => foldOf[number] === fold);
  const idf = idfAmong(counts.plain, kept);
  const training = weighDocuments(counts.plain, kept, idf, allocate);
  return {
    training: {
      ...training,
      ranked: hasForests ? rankEntries(training.columns, allocate) : allocate(0, 0, 0),
    },
    heldOut: weighDocuments(counts.plain, heldOut, idf, allocate),
    heldOutMasked: weighDocuments(counts.masked, heldOut, idf, allocate),
  };
}
