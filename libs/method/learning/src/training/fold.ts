import { type Documents, idfAmong, weighDocuments } from '../features/documents.js';
import { type SparseMatrix, allocatorIn, heightOf, matrixBytes, rankEntries } from '../features/sparse.js';
import type { RankedDocuments } from '../forest/candidates.js';

/** The trainers' bigram counts, as they are and with the names that labelled them removed. */
export interface TrainerCounts {
  readonly plain: SparseMatrix;
  readonly masked: SparseMatrix;
}

export interface Fold {
  readonly training: Documents & RankedDocuments;
  readonly heldOut: Documents;
  readonly heldOutMasked: Documents;
}

export interface FoldOrder {
  readonly counts: TrainerCounts;
  readonly foldOf: readonly number[];
  /** With `null`, nothing is held out. */
  readonly fold: number | null;
  /** Without forests, the ranked columns are left empty. */
  readonly hasForests?: boolean;
  /** From {@link foldBuffer}. The fold that was in it is overwritten. */
  readonly buffer?: SharedArrayBuffer;
}

/**
 * Memory that can hold any one fold. V8 does not count shared memory when it decides to collect garbage, so with new
 * memory for each fold they would pile up. What a fold leaves untouched costs nothing.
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
}: FoldOrder): Fold {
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
