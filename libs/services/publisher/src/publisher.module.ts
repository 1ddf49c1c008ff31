import { Module } from '@nestjs/common';
import { PublicationsModule } from '@regdata/publications';
import { PublicationRepository } from './publication.repository.js';
import { PublisherController } from './publisher.controller.js';
import { PublisherService } from './publisher.service.js';
import { YearFiles } from './year-files.js';

@Module({
  imports: [PublicationsModule],
  controllers: [PublisherController],
  providers: [PublisherService, YearFiles, PublicationRepository],
})
export class PublisherModule {}
