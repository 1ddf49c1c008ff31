import { Inject, Injectable } from '@nestjs/common';
import type { TrainingResult, TrainingSize } from '@regdata/domain';
import { ModelReader } from '@regdata/repositories';
import { ResultStore } from '@regdata/storage';

@Injectable()
export class ModelRepository extends ModelReader {
  constructor(@Inject(ResultStore) store: ResultStore) {
    super(store);
  }

  saveSize(modelId: string, size: TrainingSize): Promise<void> {
    return this.store.put('trainingSizes', modelId, size);
  }

  saveResult(modelId: string, result: TrainingResult): Promise<void> {
    return this.store.put('trainingResults', modelId, result);
  }
}
