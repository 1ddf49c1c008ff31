import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@regdata/service-kit';
import { AggregatorController } from './aggregator.controller.js';

@Module({ controllers: [AggregatorController] })
class AggregatorModule {}

export const aggregator: ServiceDefinition = { name: 'aggregator', module: AggregatorModule, isSerial: true };
