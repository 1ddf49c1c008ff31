import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@regdata/service-kit';
import { MetadataController } from './metadata.controller.js';

@Module({ controllers: [MetadataController] })
class MetadataModule {}

export const metadata: ServiceDefinition = { name: 'metadata', module: MetadataModule };
