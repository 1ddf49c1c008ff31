import {
  type Edition,
  type MeasuredPart,
  type ModelSummary,
  type Part,
  type PartRef,
  type Volume,
  partKey,
  relevanceKey,
  unpackRelevance,
} from '@regdata/domain';
import type { ResultStore } from './result-store.js';

/** Whether an edition still stands for its year. Events of one that was replaced can arrive late. */
export async function isCurrentEdition(
  results: ResultStore,
  { year, editionId }: { year: number; editionId: string },
): Promise<boolean> {
  return (await results.find('currentEditions', String(year)))?.editionId === editionId;
}

/** The titles of the eCFR that the newest of some editions is compared with. */
export async function ecfrOf(results: ResultStore, editions: readonly Edition[]): Promise<readonly Volume[]> {
  const ecfrId = editions.at(-1)?.smoothing?.ecfrId;
  return ecfrId ? results.get('volumeLists', ecfrId) : [];
}

/** The model that an edition's parts were classified with. */
export async function modelOf(results: ResultStore, { modelId }: Edition): Promise<ModelSummary | null> {
  return modelId === null ? null : (await results.get('trainingResults', modelId)).model;
}

/** A classified edition's parts with their relevance, in the dataset's order, a batch at a time. */
export async function* scoredParts(
  results: ResultStore,
  { id, modelId }: Edition,
): AsyncGenerator<{ part: MeasuredPart; relevance: Uint32Array }[]> {
  if (modelId === null) return;
  for (const batchId of (await results.get('assemblies', id)).batchIds) {
    const { parts } = await results.get('measuredBatches', batchId);
    const packed = await results.getMany(
      'relevance',
      parts.map(({ textId }) => relevanceKey(modelId, textId)),
    );
    yield parts.map((part, at) => ({ part, relevance: unpackRelevance(packed[at]!) }));
  }
}

/** A part of an assembled edition. The letters of its number can be in either case. */
export async function findPart(
  results: ResultStore,
  editionId: string,
  { title, part }: PartRef,
): Promise<Part | undefined> {
  const batches = await results.getMany('batches', (await results.get('assemblies', editionId)).batchIds);
  return batches.flatMap(({ parts }) => parts).find((each) => partKey(each) === partKey({ title, part }));
}
