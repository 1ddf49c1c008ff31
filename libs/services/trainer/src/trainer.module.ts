import { Module } from '@nestjs/common';
import { Fitter } from './fitter.js';
import { FoldHolder } from './fold-holder.js';
import { ModelTrainer } from './model-trainer.js';
import { ModelRepository } from './model.repository.js';
import { TrainerController } from './trainer.controller.js';
import { TrainerService } from './trainer.service.js';
import { TrainingPlanner } from './training-planner.js';
import { TrainingStepRepository } from './training-step.repository.js';

@Module({
  controllers: [TrainerController],
  providers: [
    TrainerService,
    ModelTrainer,
    TrainingPlanner,
    Fitter,
    FoldHolder,
    ModelRepository,
    TrainingStepRepository,
  ],
})
export class TrainerModule {}
