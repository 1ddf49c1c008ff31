import { Module } from '@nestjs/common';
import { ResultStore, StatusReader } from '@regdata/storage';
import { textIngest } from '../index.js';
import { DeadLettersController } from './dead-letters.controller.js';
import { EditionPoller } from './edition-poller.js';
import { EditionsController } from './editions.controller.js';
import { StatusController } from './status.controller.js';
import { TrainingsController } from './trainings.controller.js';
import { Uploads } from './uploads.js';
import { VolumesController } from './volumes.controller.js';

/** What text-ingest has in a cluster: its HTTP routes, the list of dead letters, and the poller. */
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
    EditionPoller,
    {
      provide: StatusReader,
      inject: [ResultStore],
      useFactory: (results: ResultStore) => new StatusReader(results),
    },
  ],
})
export class IntakeApi {}

export { EditionPoller };
export type { ServerFacts } from './status.controller.js';
export type { TrainingAnswer } from './trainings.controller.js';
