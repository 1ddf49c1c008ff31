import type { TrainingRequest } from '@regdata/domain';
import type { ResultStore } from '@regdata/storage';

/** What each model is to be made from, by model id. */
export class TrainingRequestReader {
  constructor(protected readonly store: ResultStore) {}

  get(modelId: string): Promise<TrainingRequest> {
    return this.store.get('trainingRequests', modelId);
  }

  /** The models whose `training.requested` has been sent. */
  async listModelIds(): Promise<string[]> {
    return (await this.store.list('requestedModels')).map(({ modelId }) => modelId);
  }

  isRequested(modelId: string): Promise<boolean> {
    return this.store.hasAll('requestedModels', [modelId]);
  }
}
