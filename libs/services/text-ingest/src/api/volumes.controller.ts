import { Controller, Get, Inject, NotFoundException, Param, Post, Query, Req } from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  type Source,
  type Volume,
  type VolumeStatus,
  idSchema,
  volumeIdOf,
  volumeStatusSchema,
} from '@regdata/domain';
import { StatusReader, VolumeReader } from '@regdata/repositories';
import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { VolumeIntake } from '../volume-intake.js';
import { sourceSchema, uploadQuery, volumeQuery, volumeSchema } from './schemas.js';
import { TakesFile, type UploadQuery, Uploads } from './uploads.js';

export type NamedVolume = z.infer<typeof volumeSchema>;

export function withId(volume: Volume): NamedVolume {
  return { id: volumeIdOf(volume), ...volume };
}

@ApiTags('volumes')
@Controller('v1/volumes')
export class VolumesController {
  constructor(
    @Inject(Uploads) private readonly uploads: Uploads,
    @Inject(VolumeIntake) private readonly volumes: VolumeIntake,
    @Inject(VolumeReader) private readonly stored: VolumeReader,
    @Inject(StatusReader) private readonly status: StatusReader,
  ) {}

  @Post()
  @TakesFile()
  @ApiOperation({ summary: 'Submit a CFR volume, which is then split into parts' })
  @ApiCreatedResponse({ standardSchema: volumeSchema })
  async submitVolume(
    @Req() { raw }: FastifyRequest,
    @Query({ schema: volumeQuery }) query: z.infer<typeof volumeQuery>,
  ): Promise<NamedVolume> {
    return withId(
      await this.uploads.receive(raw, query, (file) => this.volumes.submit(file, query.year, query.title)),
    );
  }

  @Post('pages')
  @TakesFile()
  @ApiOperation({
    summary: 'Submit one file of a volume that was scanned to many',
    description:
      'Then submit as the volume this JSON: {"format": "regdata-pages", "pages": [the answers, in order]}.',
  })
  @ApiCreatedResponse({ standardSchema: sourceSchema })
  submitPage(
    @Req() { raw }: FastifyRequest,
    @Query({ schema: uploadQuery }) query: UploadQuery,
  ): Promise<Source> {
    return this.uploads.receive(raw, query, (file) => this.volumes.submitPage(file));
  }

  @Get(':id')
  @ApiOperation({ summary: 'Whether a volume has been split' })
  @ApiOkResponse({ standardSchema: volumeStatusSchema })
  async readVolume(@Param('id', { schema: idSchema }) id: string): Promise<VolumeStatus> {
    const volume = await this.stored.find(id);
    if (!volume) throw new NotFoundException(`No volume has the id ${id}.`);
    return (await this.status.volumes([volume]))[0]!;
  }
}
