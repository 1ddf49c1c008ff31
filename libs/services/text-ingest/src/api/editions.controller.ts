import { Body, Controller, Get, Inject, Post, Query, Req } from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Edition } from '@regdata/domain';
import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { EditionIntake } from '../edition-intake.js';
import { EditionsService } from './editions.service.js';
import {
  addRequest,
  editionsSchema,
  ombAnswer,
  rescoreRequest,
  sealRequest,
  uploadQuery,
  yearQuery,
} from './schemas.js';
import { TakesFile, type UploadQuery, Uploads } from './uploads.js';
import { withId } from './volumes.controller.js';

@ApiTags('editions')
@Controller('v1')
export class EditionsController {
  constructor(
    @Inject(Uploads) private readonly uploads: Uploads,
    @Inject(EditionIntake) private readonly editions: EditionIntake,
    @Inject(EditionsService) private readonly service: EditionsService,
  ) {}

  @Post('omb-lists')
  @TakesFile()
  @ApiOperation({ summary: "Submit OMB's agency and bureau codes" })
  @ApiCreatedResponse({ standardSchema: ombAnswer })
  async submitOmbList(
    @Req() { raw }: FastifyRequest,
    @Query({ schema: uploadQuery }) query: UploadQuery,
  ): Promise<z.infer<typeof ombAnswer>> {
    return { ombId: await this.uploads.receive(raw, query, (file) => this.editions.submitOmbList(file)) };
  }

  @Post('editions')
  @ApiOperation({
    summary: 'Seal an edition for each year among the volumes',
    description: 'Each replaces any earlier edition of its year, and is published once all its work is done.',
  })
  @ApiCreatedResponse({ standardSchema: editionsSchema })
  async sealEditions(
    @Body({ schema: sealRequest }) request: z.infer<typeof sealRequest>,
  ): Promise<Edition[]> {
    return (await this.service.seal(request)).map(withVolumeIds);
  }

  @Post('editions/add')
  @ApiOperation({
    summary: 'Add years or volumes to the stored years',
    description:
      'All else is kept: the other volumes and years, the model, OMB list, terms, unit and eCFR. The answer has every year.',
  })
  @ApiCreatedResponse({ standardSchema: editionsSchema })
  async addToEditions(@Body({ schema: addRequest }) request: z.infer<typeof addRequest>): Promise<Edition[]> {
    return (await this.service.add(request)).map(withVolumeIds);
  }

  @Post('editions/rescore')
  @ApiOperation({ summary: 'Seal the stored years again with another model, other terms or another unit' })
  @ApiCreatedResponse({ standardSchema: editionsSchema })
  async rescoreEditions(
    @Body({ schema: rescoreRequest }) request: z.infer<typeof rescoreRequest>,
  ): Promise<Edition[]> {
    return (await this.service.rescore(request)).map(withVolumeIds);
  }

  @Get('editions')
  @ApiOperation({ summary: 'The edition that stands for each year' })
  @ApiOkResponse({ standardSchema: editionsSchema })
  async listEditions(): Promise<Edition[]> {
    return (await this.editions.current()).map(withVolumeIds);
  }

  @Get('editions/declaration')
  @ApiOperation({ summary: 'All that the stored years were sealed with, to seal them again' })
  @ApiOkResponse({ description: 'volumes, ecfr, unread, smooth, analysis, modelId and ombId' })
  readDeclaration(
    @Query({ schema: yearQuery }) { year }: z.infer<typeof yearQuery>,
  ): ReturnType<EditionIntake['stored']> {
    return this.editions.stored(year === undefined ? undefined : [year]);
  }
}

function withVolumeIds(edition: Edition): Edition {
  return { ...edition, volumes: edition.volumes.map(withId) };
}
