import { Controller, Inject } from '@nestjs/common';
import type { EventData } from '@regdata/domain';
import { OnEvent } from '@regdata/messaging';
import { ClassifierService } from './classifier.service.js';

@Controller()
export class ClassifierController {
  constructor(@Inject(ClassifierService) private readonly service: ClassifierService) {}

  @OnEvent('parts.ready')
  onPartsReady(event: EventData<'parts.ready'>): Promise<void> {
    return this.service.classifyBatch(event);
  }

  @OnEvent('model.trained')
  onModelTrained({ modelId }: EventData<'model.trained'>): Promise<void> {
    return this.service.resendBatches(modelId);
  }
}
