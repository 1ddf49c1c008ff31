import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@regdata/service-kit';
import { EditionIntake } from './edition-intake.js';
import { SourceIntake } from './source-intake.js';
import { TrainingIntake } from './training-intake.js';
import { VolumeIntake } from './volume-intake.js';

@Module({ providers: [SourceIntake, VolumeIntake, EditionIntake, TrainingIntake] })
class TextIngestModule {}

export const textIngest: ServiceDefinition = { name: 'text-ingest', module: TextIngestModule };
export { EditionIntake, TrainingIntake, VolumeIntake };
export type { SuppliedFile } from './source-intake.js';
export type { TrainingOrder } from './training-intake.js';
