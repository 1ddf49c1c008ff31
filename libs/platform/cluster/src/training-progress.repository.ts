import type { StepProgress } from '@regdata/domain';
import type { ResultStore } from '@regdata/storage';

/** Only the trainer reports progress on a model, so only its process writes here. */
export class TrainingProgressRepository {
  constructor(private readonly store: ResultStore) {}

  save(modelId: string, progress: StepProgress): Promise<void> {
    return this.store.put('trainingProgress', modelId, progress);
  }
}
