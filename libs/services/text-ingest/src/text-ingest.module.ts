import { Module } from '@nestjs/common';
import { AdditionIntake } from './addition-intake.js';
import { EditionIntake } from './edition-intake.js';
import { EditionRepository } from './repositories/edition.repository.js';
import { TrainingRequestRepository } from './repositories/training-request.repository.js';
import { VolumeRepository } from './repositories/volume.repository.js';
import { SourceIntake } from './source-intake.js';
import { TrainingIntake } from './training-intake.js';
import { VolumeIntake } from './volume-intake.js';

const PROVIDERS = [
  SourceIntake,
  VolumeIntake,
  EditionIntake,
  AdditionIntake,
  TrainingIntake,
  VolumeRepository,
  EditionRepository,
  TrainingRequestRepository,
];

@Module({ providers: PROVIDERS, exports: PROVIDERS })
export class TextIngestModule {}
