import type { ServiceDefinition } from '@regdata/service-kit';
import { AggregatorModule } from './aggregator.module.js';

export const aggregator: ServiceDefinition = { name: 'aggregator', module: AggregatorModule, isSerial: true };
