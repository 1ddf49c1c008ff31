import type { Edition, ModelSummary, StepProgress, TrainingResult, TrainingSize } from '@regdata/domain';
import type { ResultStore } from '@regdata/storage';

/** The progress and the result of each training, by model id. */
export class ModelReader {
  constructor(protected readonly store: ResultStore) {}

  findResult(modelId: string): Promise<TrainingResult | undefined> {
    return this.store.find('trainingResults', modelId);
  }

  getResult(modelId: string): Promise<TrainingResult> {
    return this.store.get('trainingResults', modelId);
  }

  /** Whether the training has a result, which may be a failure. */
  hasEnded(modelId: string): Promise<boolean> {
    return this.store.hasAll('trainingResults', [modelId]);
  }

  /** The size is known once the training's plan and counts are stored. */
  findSize(modelId: string): Promise<TrainingSize | undefined> {
    return this.store.find('trainingSizes', modelId);
  }

  findProgress(modelId: string): Promise<StepProgress | undefined> {
    return this.store.find('trainingProgress', modelId);
  }

  /** The model that an edition's parts were classified with. */
  async summaryOf({ modelId }: Edition): Promise<ModelSummary | null> {
    return modelId === null ? null : (await this.getResult(modelId)).model;
  }
}
