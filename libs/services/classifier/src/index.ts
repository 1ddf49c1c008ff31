import type { ServiceDefinition } from '@regdata/service-kit';
import { ClassifierModule } from './classifier.module.js';

export const classifier: ServiceDefinition = { name: 'classifier', module: ClassifierModule };
