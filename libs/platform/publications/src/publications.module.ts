import { Module } from '@nestjs/common';
import { PublishedDatasets } from './published-datasets.js';
import { YearIndexRepository } from './year-index.repository.js';
import { YearIndexes } from './year-indexes.js';

@Module({
  providers: [PublishedDatasets, YearIndexes, YearIndexRepository],
  exports: [PublishedDatasets, YearIndexes],
})
export class PublicationsModule {}
