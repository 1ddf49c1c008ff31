import { Controller, Inject } from '@nestjs/common';
import type { EventData } from '@regdata/domain';
import { OnEvent } from '@regdata/messaging';
import { PublisherService } from './publisher.service.js';

@Controller()
export class PublisherController {
  constructor(@Inject(PublisherService) private readonly service: PublisherService) {}

  @OnEvent('year.aggregated')
  onYearAggregated(event: EventData<'year.aggregated'>): Promise<void> {
    return this.service.publish(event);
  }
}
