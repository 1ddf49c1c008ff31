import { type SparseMatrix, newMatrix, stack, transpose, vectorAt } from './sparse.js';
import { documentFrequencies, inverseFrequencies, tfIdf } from './tf-idf.js';

/** The TF-IDF matrix of some documents, stored by row and by column. Logits read the columns, and trees read both. */
export interface Documents {
  /** For each row, the index of its document among all trainers. */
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
  allocate = newMatrix,
): Documents {
  const rows = stack(
    numbers.map((number) => vectorAt(counts, number)),
    counts.width,
    allocate,
  );
  for (let row = 0; row < numbers.length; row++) {
    const vector = vectorAt(rows, row);
    tfIdf(vector, idf, vector.values);
  }
  return { numbers, rows, columns: transpose(rows, allocate) };
}

/** Returns a label for each document: 1 if it is among `positives`, else 0. */
export function labelsOf({ numbers }: Pick<Documents, 'numbers'>, positives: readonly number[]): Uint8Array {
  const isPositive = new Uint8Array(numbers.reduce((most, number) => Math.max(most, number + 1), 0));
  for (const number of positives) if (number < isPositive.length) isPositive[number] = 1;
  const labels = new Uint8Array(numbers.length);
  for (let row = 0; row < labels.length; row++) labels[row] = isPositive[numbers[row]!]!;
  return labels;
}
