import { Module } from '@nestjs/common';
import { Series } from '../series.js';
import { YearIndexes } from '../year-indexes.js';
import { Announcements } from './announcements.js';
import { Bundles } from './bundles.js';
import { DatasetReader } from './dataset-reader.js';
import { PartReader } from './part-reader.js';
import { Publications } from './publications.js';
import { Releases } from './releases.js';

const READERS = [
  Series,
  YearIndexes,
  Publications,
  Releases,
  DatasetReader,
  PartReader,
  Bundles,
  Announcements,
];

/** Answers questions about what is published, for the API and for `regdata diff`. It needs no bus. */
@Module({ providers: READERS, exports: READERS })
export class Reading {}

export { DatasetReader, PartReader, Releases };
export type { Table } from './dataset-reader.js';
