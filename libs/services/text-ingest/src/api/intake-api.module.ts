import { Module } from '@nestjs/common';
import { DeadLetterRepository } from '../repositories/dead-letter.repository.js';
import { PollRepository } from '../repositories/poll.repository.js';
import { UploadRepository } from '../repositories/upload.repository.js';
import { TextIngestModule } from '../text-ingest.module.js';
import { DeadLettersController } from './dead-letters.controller.js';
import { DeadLettersService } from './dead-letters.service.js';
import { EditionPoller } from './edition-poller.js';
import { EditionsController } from './editions.controller.js';
import { EditionsService } from './editions.service.js';
import { StatusGauges } from './status-gauges.js';
import { StatusController } from './status.controller.js';
import { TrainingsController } from './trainings.controller.js';
import { TrainingsService } from './trainings.service.js';
import { Uploads } from './uploads.js';
import { VolumesController } from './volumes.controller.js';

/** What text-ingest has only in a cluster: its HTTP routes, the list of dead letters, its gauges and the poller. */
@Module({
  imports: [TextIngestModule],
  controllers: [
    VolumesController,
    EditionsController,
    TrainingsController,
    StatusController,
    DeadLettersController,
  ],
  providers: [
    Uploads,
    EditionsService,
    TrainingsService,
    DeadLettersService,
    StatusGauges,
    EditionPoller,
    UploadRepository,
    DeadLetterRepository,
    PollRepository,
  ],
})
export class IntakeApiModule {}
