import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@regdata/service-kit';
import { ClassifierController } from './classifier.controller.js';

@Module({ controllers: [ClassifierController] })
class ClassifierModule {}

export const classifier: ServiceDefinition = { name: 'classifier', module: ClassifierModule };
