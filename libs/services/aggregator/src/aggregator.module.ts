import { Module } from '@nestjs/common';
import { AggregateRepository } from './aggregate.repository.js';
import { AggregatorController } from './aggregator.controller.js';
import { AggregatorService } from './aggregator.service.js';

@Module({ controllers: [AggregatorController], providers: [AggregatorService, AggregateRepository] })
export class AggregatorModule {}
