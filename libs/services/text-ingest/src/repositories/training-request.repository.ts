import { Inject, Injectable } from '@nestjs/common';
import type { TrainingRequest } from '@regdata/domain';
import { TrainingRequestReader } from '@regdata/repositories';
import { ResultStore } from '@regdata/storage';

@Injectable()
export class TrainingRequestRepository extends TrainingRequestReader {
  constructor(@Inject(ResultStore) store: ResultStore) {
    super(store);
  }

  save(modelId: string, request: TrainingRequest): Promise<void> {
    return this.store.put('trainingRequests', modelId, request);
  }

  markRequested(modelId: string): Promise<void> {
    return this.store.put('requestedModels', modelId, { modelId });
  }
}
