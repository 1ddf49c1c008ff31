import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@regdata/service-kit';
import { Series } from './series.js';
import { YearFiles } from './year-files.js';
import { YearIndexes } from './year-indexes.js';
import { PublisherController } from './publisher.controller.js';

@Module({ controllers: [PublisherController], providers: [YearFiles, YearIndexes, Series] })
class PublisherModule {}

export const publisher: ServiceDefinition = { name: 'publisher', module: PublisherModule, isSerial: true };
export { Series };
export {
  type Dataset,
  type DatasetContents,
  type DatasetFile,
  type PublishedFiles,
  joinYears,
} from './join-years.js';
