import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@regdata/service-kit';
import { EditionIntake } from './edition-intake.js';
import { SourceIntake } from './source-intake.js';
import { TrainingIntake } from './training-intake.js';
import { VolumeIntake } from './volume-intake.js';

const intakes = [SourceIntake, VolumeIntake, EditionIntake, TrainingIntake];

@Module({ providers: intakes, exports: intakes })
class TextIngestModule {}

export const textIngest: ServiceDefinition = { name: 'text-ingest', module: TextIngestModule };
export { EditionIntake, TrainingIntake, VolumeIntake };
export type { SuppliedFile } from './source-intake.js';
export type { SuppliedTaxonomy, TrainingOrder } from './training-intake.js';
