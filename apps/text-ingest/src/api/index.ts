import { Module } from '@nestjs/common';
import { ResultStore, StatusReader } from '@regdata/storage';
import { textIngest } from '../index.js';
import { DeadLettersController } from './dead-letters.controller.js';
import { EditionsController } from './editions.controller.js';
import { StatusController } from './status.controller.js';
import { TrainingsController } from './trainings.controller.js';
import { Uploads } from './uploads.js';
import { VolumesController } from './volumes.controller.js';

/** What text-ingest has in a cluster: its HTTP routes, and the list of dead letters. */
@Module({
  imports: [textIngest.module],
  controllers: [
    VolumesController,
    EditionsController,
    TrainingsController,
    StatusController,
    DeadLettersController,
  ],
  providers: [
    Uploads,
    {
      provide: StatusReader,
      inject: [ResultStore],
      useFactory: (results: ResultStore) => new StatusReader(results),
    },
  ],
})
export class IntakeApi {}

export type { ServerFacts } from './status.controller.js';
export type { TrainingAnswer } from './trainings.controller.js';
