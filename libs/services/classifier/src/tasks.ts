import { type PackedRelevance, type Part, packRelevance } from '@regdata/domain';
import { type TextClassifier, classifierOf, decodeAnyModel, decodeTables } from '@regdata/learning';
import type { Task } from '@regdata/service-kit';
import { type BlobStore, blobKeys, mapTexts, readAll, withBuffer } from '@regdata/storage';
import { LRUCache } from 'lru-cache';

async function load(modelId: string, blobs: BlobStore): Promise<TextClassifier> {
  const key = blobKeys.modelTables(modelId);
  const tables =
    (await blobs.has(key)) &&
    (await withBuffer(async (buffer) => decodeTables(await readAll(blobs.read(key, undefined, buffer)))));
  return classifierOf(tables || decodeAnyModel(await readAll(blobs.read(blobKeys.model(modelId)))));
}

/** Loading a model costs more than classifying a batch does, so each thread caches the last one. */
const classifiers = new LRUCache<string, TextClassifier, BlobStore>({
  max: 1,
  ignoreFetchAbort: true,
  fetchMethod: (modelId, _stale, { context: blobs }) => load(modelId, blobs),
});

export const classifyParts: Task<{ parts: readonly Part[]; modelId: string }, PackedRelevance[]> = {
  name: 'classify-parts',
  canQueueOnBusyThread: true,
  async run({ parts, modelId }, blobs) {
    const classifier = await classifiers.forceFetch(modelId, { context: blobs });
    const probabilities = classifier.newProbabilities();
    return mapTexts(blobs, parts, (text) => packRelevance(classifier.classify(text, probabilities)));
  },
};
