import { Module } from '@nestjs/common';
import { Reading } from '../reading/index.js';
import { BundlesController } from './bundles.controller.js';
import { DownloadsController } from './downloads.controller.js';
import { EventsController } from './events.controller.js';
import { PartsController } from './parts.controller.js';
import { SeriesController } from './series.controller.js';

/** The routes that serve what has been published. They need only the stores, so any process can host them. */
@Module({
  imports: [Reading],
  controllers: [SeriesController, PartsController, BundlesController, DownloadsController, EventsController],
})
export class ReadApi {}
