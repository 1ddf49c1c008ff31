import { Controller, Inject } from '@nestjs/common';
import type { EventData } from '@regdata/domain';
import { OnEvent } from '@regdata/messaging';
import { TrainerService } from './trainer.service.js';

@Controller()
export class TrainerController {
  constructor(@Inject(TrainerService) private readonly service: TrainerService) {}

  @OnEvent('training.requested')
  onTrainingRequested({ modelId }: EventData<'training.requested'>): Promise<void> {
    return this.service.start(modelId);
  }

  @OnEvent('fit.requested')
  onFitRequested(event: EventData<'fit.requested'>): Promise<void> {
    return this.service.fit(event);
  }

  @OnEvent('fits.finished')
  onFitsFinished({ modelId, stage }: EventData<'fits.finished'>): Promise<void> {
    return this.service.continueAfter(modelId, stage);
  }
}
