import { Controller, Inject } from '@nestjs/common';
import type { EventData, TrainingResult } from '@regdata/domain';
import { OnEvent, Outbox } from '@regdata/messaging';
import { ResultStore } from '@regdata/storage';
import pLimit from 'p-limit';
import { Fitter } from './fitter.js';
import { ModelTrainer } from './model-trainer.js';

@Controller()
export class TrainerController {
  /** Fits run side by side. Two of any other event would mostly repeat each other's work. */
  private readonly inTurn = pLimit(1);

  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(ModelTrainer) private readonly trainer: ModelTrainer,
    @Inject(Fitter) private readonly fitter: Fitter,
    @Inject(Outbox) private readonly outbox: Outbox,
  ) {}

  @OnEvent('training.requested')
  onTrainingRequested({ modelId }: EventData<'training.requested'>): Promise<void> {
    return this.inTurn(() => this.conclude(modelId, () => this.trainer.start(modelId)));
  }

  @OnEvent('fit.requested')
  async onFitRequested(event: EventData<'fit.requested'>): Promise<void> {
    const { modelId, stage } = event;
    if (await this.results.hasAll('trainingResults', [modelId])) return;
    if (await this.fitter.fit(event)) await this.outbox.emit('fits.finished', { modelId, stage });
  }

  @OnEvent('fits.finished')
  onFitsFinished({ modelId, stage }: EventData<'fits.finished'>): Promise<void> {
    return this.inTurn(() => this.conclude(modelId, () => this.trainer.continueAfter(modelId, stage)));
  }

  private async conclude(modelId: string, advance: () => Promise<TrainingResult | null>): Promise<void> {
    const stored = await this.results.find('trainingResults', modelId);
    const result = stored ?? (await advance());
    if (result && !stored) await this.results.put('trainingResults', modelId, result);
    if (result?.model) await this.outbox.emit('model.trained', { modelId });
  }
}
