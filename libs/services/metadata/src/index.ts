import type { ServiceDefinition } from '@regdata/service-kit';
import { MetadataModule } from './metadata.module.js';

export const metadata: ServiceDefinition = { name: 'metadata', module: MetadataModule };
