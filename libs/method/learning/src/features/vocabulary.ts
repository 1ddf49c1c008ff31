import type { TrainingSettings } from '@regdata/domain';
import { BigramCounter, type BigramCounts, VocabularyCounter, vocabularyTables } from '@regdata/text';
import { type SparseMatrix, type SparseVector, stack } from './sparse.js';

export type Texts = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

/** The bigrams that are neither too rare nor too common among the texts, in alphabetical order. */
export async function learnVocabulary(
  texts: Texts,
  shares: Pick<TrainingSettings, 'minDocumentShare' | 'maxDocumentShare'>,
): Promise<string[]> {
  const counter = new BigramCounter();
  let documentFrequencies = new Int32Array(0);
  let documents = 0;
  for await (const text of texts) {
    const { bigrams } = counter.count(text);
    if (counter.size > documentFrequencies.length) {
      const larger = new Int32Array(counter.size * 2);
      larger.set(documentFrequencies);
      documentFrequencies = larger;
    }
    for (const bigram of bigrams) documentFrequencies[bigram]!++;
    documents++;
  }
  const vocabulary: string[] = [];
  documentFrequencies.subarray(0, counter.size).forEach((frequency, bigram) => {
    if (
      frequency >= shares.minDocumentShare * documents &&
      frequency <= shares.maxDocumentShare * documents
    ) {
      vocabulary.push(counter.spell(bigram));
    }
  });
  return vocabulary.sort();
}

export function countVector({ bigrams, counts }: BigramCounts): SparseVector {
  return { indexes: bigrams, values: new Float32Array(counts) };
}

/** A row of bigram counts for each text. */
export async function countMatrix(texts: Texts, vocabulary: readonly string[]): Promise<SparseMatrix> {
  const counter = new VocabularyCounter(vocabularyTables(vocabulary));
  const rows: SparseVector[] = [];
  for await (const text of texts) rows.push(countVector(counter.count(text)));
  return stack(rows, vocabulary.length);
}

/** Like {@link countMatrix}, but also counts each text after applying `mask`. The texts are read only once. */
export async function countTrainers(
  texts: AsyncIterable<Uint8Array>,
  vocabulary: readonly string[],
  mask: (text: Uint8Array) => Uint8Array,
): Promise<{ plain: SparseMatrix; masked: SparseMatrix }> {
  const counter = new VocabularyCounter(vocabularyTables(vocabulary));
  const [plain, masked]: [SparseVector[], SparseVector[]] = [[], []];
  for await (const text of texts) {
    plain.push(countVector(counter.count(text)));
    masked.push(countVector(counter.count(mask(text))));
  }
  return { plain: stack(plain, vocabulary.length), masked: stack(masked, vocabulary.length) };
}
