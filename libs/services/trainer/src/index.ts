import type { ServiceDefinition } from '@regdata/service-kit';
import { TrainerModule } from './trainer.module.js';

export const trainer: ServiceDefinition = { name: 'trainer', module: TrainerModule };
