import type { ServiceDefinition } from '@regdata/service-kit';
import { PartSplitterModule } from './part-splitter.module.js';

export const partSplitter: ServiceDefinition = { name: 'part-splitter', module: PartSplitterModule };
