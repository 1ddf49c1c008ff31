import { Inject, Injectable } from '@nestjs/common';
import type { PackedRelevance, Part } from '@regdata/domain';
import { RelevanceReader, relevanceKey } from '@regdata/repositories';
import { ResultStore, computeMissing } from '@regdata/storage';

@Injectable()
export class RelevanceRepository extends RelevanceReader {
  constructor(@Inject(ResultStore) store: ResultStore) {
    super(store);
  }

  /** Calls `score` with the parts whose text this model has not scored yet, and stores what it gives. */
  scoreMissing(
    modelId: string,
    parts: readonly Part[],
    score: (unscored: Part[]) => Promise<PackedRelevance[]>,
  ): Promise<void> {
    return computeMissing(
      this.store,
      'relevance',
      parts,
      ({ textId }) => relevanceKey(modelId, textId),
      score,
    );
  }

  markClassified(batchId: string, modelId: string): Promise<void> {
    return this.store.put('classifiedBatches', batchId, { modelId });
  }
}
