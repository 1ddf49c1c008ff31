import { Controller, Inject } from '@nestjs/common';
import type { EventData } from '@regdata/domain';
import { OnEvent } from '@regdata/messaging';
import { MetadataService } from './metadata.service.js';

@Controller()
export class MetadataController {
  constructor(@Inject(MetadataService) private readonly service: MetadataService) {}

  @OnEvent('parts.ready')
  onPartsReady(event: EventData<'parts.ready'>): Promise<void> {
    return this.service.measureBatch(event);
  }
}
