import { Module } from '@nestjs/common';
import { MeasurementRepository } from './measurement.repository.js';
import { MetadataController } from './metadata.controller.js';
import { MetadataService } from './metadata.service.js';

@Module({ controllers: [MetadataController], providers: [MetadataService, MeasurementRepository] })
export class MetadataModule {}
