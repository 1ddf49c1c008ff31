import { Module } from '@nestjs/common';
import { Series } from '../series.js';
import { DownloadsController } from './downloads.controller.js';

/** The routes that serve what has been published. They only read the stores, so any process can host them. */
@Module({ controllers: [DownloadsController], providers: [Series] })
export class DownloadsApi {}
