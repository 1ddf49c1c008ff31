import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@regdata/service-kit';
import { ModelTrainer } from './model-trainer.js';
import { TrainerController } from './trainer.controller.js';

@Module({ controllers: [TrainerController], providers: [ModelTrainer] })
class TrainerModule {}

export const trainer: ServiceDefinition = { name: 'trainer', module: TrainerModule, isSerial: true };
