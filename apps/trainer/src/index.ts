import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@regdata/service-kit';
import { Fitter } from './fitter.js';
import { FoldHolder } from './fold-holder.js';
import { ModelTrainer } from './model-trainer.js';
import { TrainerController } from './trainer.controller.js';
import { TrainingPlanner } from './training-planner.js';
import { TrainingSteps } from './training-steps.js';

@Module({
  controllers: [TrainerController],
  providers: [ModelTrainer, TrainingPlanner, TrainingSteps, Fitter, FoldHolder],
})
class TrainerModule {}

export const trainer: ServiceDefinition = { name: 'trainer', module: TrainerModule };
