import { Body, Controller, Get, Inject, Param, Post, Query, Req } from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Source, idSchema } from '@regdata/domain';
import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { type SuppliedTaxonomy, TrainingIntake } from '../training-intake.js';
import {
  modelAnswer,
  naicsAnswer,
  sourceSchema,
  trainingAnswer,
  trainingRequest,
  uploadQuery,
} from './schemas.js';
import { type TrainingAnswer, TrainingsService } from './trainings.service.js';
import { TakesFile, type UploadQuery, Uploads } from './uploads.js';

type ModelAnswer = z.infer<typeof modelAnswer>;

@ApiTags('trainings')
@Controller('v1')
export class TrainingsController {
  constructor(
    @Inject(Uploads) private readonly uploads: Uploads,
    @Inject(TrainingIntake) private readonly training: TrainingIntake,
    @Inject(TrainingsService) private readonly service: TrainingsService,
  ) {}

  @Post('rules')
  @TakesFile()
  @ApiOperation({ summary: 'Submit a Federal Register issue or rule, to train on' })
  @ApiCreatedResponse({ standardSchema: sourceSchema })
  submitRules(
    @Req() { raw }: FastifyRequest,
    @Query({ schema: uploadQuery }) query: UploadQuery,
  ): Promise<Source> {
    return this.uploads.receive(raw, query, (file) => this.training.submitRules(file));
  }

  @Post('naics-lists')
  @TakesFile()
  @ApiOperation({ summary: 'Submit NAICS codes and titles' })
  @ApiCreatedResponse({ standardSchema: naicsAnswer })
  submitNaicsList(
    @Req() { raw }: FastifyRequest,
    @Query({ schema: uploadQuery }) query: UploadQuery,
  ): Promise<SuppliedTaxonomy> {
    return this.uploads.receive(raw, query, (file) => this.training.submitNaicsList(file));
  }

  @Post('documents')
  @TakesFile()
  @ApiOperation({
    summary: 'Submit any document as text, HTML, XML or PDF, to train on with labels of your own',
  })
  @ApiCreatedResponse({ standardSchema: sourceSchema })
  submitDocument(
    @Req() request: FastifyRequest,
    @Query({ schema: uploadQuery }) query: UploadQuery,
  ): Promise<Source> {
    return this.submitRules(request, query);
  }

  @Post('category-lists')
  @TakesFile()
  @ApiOperation({ summary: 'Submit a flat list or a tree of categories' })
  @ApiCreatedResponse({ standardSchema: naicsAnswer })
  submitCategoryList(
    @Req() { raw }: FastifyRequest,
    @Query({ schema: uploadQuery }) query: UploadQuery,
  ): Promise<SuppliedTaxonomy> {
    return this.uploads.receive(raw, query, (file) => this.training.submitCategoryList(file));
  }

  @Post('model-files')
  @TakesFile()
  @ApiOperation({
    summary: 'Submit a model that "regdata train" wrote',
    description: 'It is followed like a training.',
  })
  @ApiCreatedResponse({ standardSchema: modelAnswer })
  async submitModel(
    @Req() { raw }: FastifyRequest,
    @Query({ schema: uploadQuery }) query: UploadQuery,
  ): Promise<ModelAnswer> {
    return { modelId: await this.uploads.receive(raw, query, (file) => this.training.submitModel(file)) };
  }

  @Post('trainings')
  @ApiOperation({
    summary: 'Start training',
    description: 'The same rules, list and settings give the same model id.',
  })
  @ApiCreatedResponse({ standardSchema: modelAnswer })
  async startTraining(
    @Body({ schema: trainingRequest })
    request: z.infer<typeof trainingRequest>,
  ): Promise<ModelAnswer> {
    return { modelId: await this.service.start(request) };
  }

  @Get('trainings/:modelId')
  @ApiOperation({ summary: "A training's progress, or its result" })
  @ApiOkResponse({ standardSchema: trainingAnswer })
  readTraining(@Param('modelId', { schema: idSchema }) modelId: string): Promise<TrainingAnswer> {
    return this.service.describe(modelId);
  }
}
