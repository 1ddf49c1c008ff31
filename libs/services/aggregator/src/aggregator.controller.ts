import { Controller, Inject } from '@nestjs/common';
import type { EventData } from '@regdata/domain';
import { OnEvent } from '@regdata/messaging';
import { AggregatorService } from './aggregator.service.js';

@Controller()
export class AggregatorController {
  constructor(@Inject(AggregatorService) private readonly service: AggregatorService) {}

  @OnEvent('parts.measured')
  onPartsMeasured(event: EventData<'parts.measured'>): Promise<void> {
    return this.service.aggregateIfComplete(event);
  }

  @OnEvent('parts.classified')
  onPartsClassified(event: EventData<'parts.classified'>): Promise<void> {
    return this.service.aggregateIfComplete(event);
  }
}
