import { Body, Controller, Get, Inject, NotFoundException, Post, Query, Req } from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { EditionDeclaration } from '@regdata/cfr';
import type { CollectionName, Edition } from '@regdata/domain';
import { ResultStore } from '@regdata/storage';
import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { EditionIntake } from '../edition-intake.js';
import { TrainingIntake } from '../training-intake.js';
import { VolumeIntake } from '../volume-intake.js';
import { editionsSchema, ombAnswer, rescoreRequest, sealRequest, uploadQuery, yearQuery } from './schemas.js';
import { TakesFile, type UploadQuery, Uploads } from './uploads.js';
import { withId } from './volumes.controller.js';

@ApiTags('editions')
@Controller('v1')
export class EditionsController {
  constructor(
    @Inject(Uploads) private readonly uploads: Uploads,
    @Inject(EditionIntake) private readonly editions: EditionIntake,
    @Inject(VolumeIntake) private readonly volumes: VolumeIntake,
    @Inject(TrainingIntake) private readonly training: TrainingIntake,
    @Inject(ResultStore) private readonly results: ResultStore,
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
    await this.expect('volumes', 'volume', [...request.volumes, ...request.ecfr]);
    const [volumes, ecfr] = [
      await this.results.getMany('volumes', request.volumes),
      await this.results.getMany('volumes', request.ecfr),
    ];
    return this.seal({ ...request, volumes, ecfr });
  }

  @Post('editions/rescore')
  @ApiOperation({ summary: 'Seal the stored years again with another model, other terms or another unit' })
  @ApiCreatedResponse({ standardSchema: editionsSchema })
  async rescoreEditions(
    @Body({ schema: rescoreRequest }) { modelId, analysis, years }: z.infer<typeof rescoreRequest>,
  ): Promise<Edition[]> {
    await this.expect('currentEditions', 'sealed year', years?.map(String) ?? []);
    const stored = await this.editions.stored(years);
    return this.seal({
      ...stored,
      modelId: modelId ?? stored.modelId,
      analysis: { ...stored.analysis, ...analysis },
    });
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

  private async seal(declaration: EditionDeclaration): Promise<Edition[]> {
    const { ombId, volumes, ecfr = [] } = declaration;
    const modelId = declaration.modelId && (await this.training.modelIdOf(declaration.modelId));
    await this.expect('requestedModels', 'model', modelId === null ? [] : [modelId]);
    await this.expect('ombLists', 'OMB list', ombId === null ? [] : [ombId]);
    await this.volumes.announceUnsplit([...volumes, ...ecfr]);
    return (await this.editions.seal({ ...declaration, modelId })).map(withVolumeIds);
  }

  /** An edition that names something unknown would wait for it for ever. */
  private async expect(collection: CollectionName, noun: string, ids: readonly string[]): Promise<void> {
    const [unknown] = await this.results.missing(collection, ids);
    if (unknown !== undefined) throw new NotFoundException(`There is no ${noun} ${unknown}.`);
  }
}

function withVolumeIds(edition: Edition): Edition {
  return { ...edition, volumes: edition.volumes.map(withId) };
}
