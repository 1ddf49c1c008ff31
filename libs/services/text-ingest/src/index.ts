import type { ServiceDefinition } from '@regdata/service-kit';
import { TextIngestModule } from './text-ingest.module.js';

export const textIngest: ServiceDefinition = { name: 'text-ingest', module: TextIngestModule };
export { AdditionIntake } from './addition-intake.js';
export { EditionIntake } from './edition-intake.js';
export { type SuppliedTaxonomy, TrainingIntake, type TrainingOrder } from './training-intake.js';
export { VolumeIntake } from './volume-intake.js';
