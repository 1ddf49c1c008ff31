import { type SparseMatrix, stack, transpose, vectorAt } from './sparse.js';
import { documentFrequencies, inverseFrequencies, tfIdf } from './tf-idf.js';

/** The TF-IDF of some documents, both ways round: logits read columns, and trees both. */
export interface Documents {
  /** Each row's number among all trainers. */
  readonly numbers: readonly number[];
  readonly rows: SparseMatrix;
  readonly columns: SparseMatrix;
}

export function frequenciesAmong(counts: SparseMatrix, numbers: readonly number[]): Int32Array {
  return documentFrequencies(
    numbers.map((number) => vectorAt(counts, number)),
    counts.width,
  );
}

export function idfAmong(counts: SparseMatrix, numbers: readonly number[]): Float64Array {
  return inverseFrequencies(frequenciesAmong(counts, numbers), numbers.length);
}

export function weighDocuments(
  counts: SparseMatrix,
  numbers: readonly number[],
  idf: Float64Array,
): Documents {
  const rows = stack(
    numbers.map((number) => tfIdf(vectorAt(counts, number), idf)),
    counts.width,
  );
  return { numbers, rows, columns: transpose(rows) };
}

/** A one for each of the documents that is among `positives`. */
export function labelsOf({ numbers }: Pick<Documents, 'numbers'>, positives: readonly number[]): Uint8Array {
  const isPositive = new Set(positives);
  return Uint8Array.from(numbers, (number) => Number(isPositive.has(number)));
}
