import { Controller, Inject } from '@nestjs/common';
import type { EventData } from '@regdata/domain';
import { OnEvent, Outbox } from '@regdata/messaging';
import { ResultStore } from '@regdata/storage';
import { ModelTrainer } from './model-trainer.js';

@Controller()
export class TrainerController {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(ModelTrainer) private readonly trainer: ModelTrainer,
    @Inject(Outbox) private readonly outbox: Outbox,
  ) {}

  @OnEvent('training.requested')
  async onTrainingRequested({ modelId }: EventData<'training.requested'>): Promise<void> {
    let result = await this.results.find('trainingResults', modelId);
    if (!result) {
      result = await this.trainer.train(modelId, await this.results.get('trainingRequests', modelId));
      await this.results.put('trainingResults', modelId, result);
    }
    if (result.model) await this.outbox.emit('model.trained', { modelId });
  }
}
