import { Module } from '@nestjs/common';
import { ClassifierController } from './classifier.controller.js';
import { ClassifierService } from './classifier.service.js';
import { RelevanceRepository } from './relevance.repository.js';

@Module({ controllers: [ClassifierController], providers: [ClassifierService, RelevanceRepository] })
export class ClassifierModule {}
