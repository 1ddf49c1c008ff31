import { unpackRelevance } from '@regdata/domain';
import type { ResultStore } from '@regdata/storage';

export function relevanceKey(modelId: string, textId: string): string {
  return `${modelId}-${textId}`;
}

/** Each text's relevance to the industries of a model. */
export class RelevanceReader {
  constructor(protected readonly store: ResultStore) {}

  /** For each text, its relevance in millionths, in the order of the model's industries. */
  async ofTexts(modelId: string, texts: readonly { readonly textId: string }[]): Promise<Uint32Array[]> {
    const keys = texts.map(({ textId }) => relevanceKey(modelId, textId));
    return (await this.store.getMany('relevance', keys)).map(unpackRelevance);
  }

  /** The batches that are not classified yet. */
  pending(batchIds: readonly string[]): Promise<string[]> {
    return this.store.missing('classifiedBatches', batchIds);
  }

  areClassified(batchIds: readonly string[]): Promise<boolean> {
    return this.store.hasAll('classifiedBatches', batchIds);
  }
}
