import { Controller, Get, Inject } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { Settings } from '@regdata/cluster';
import { METHOD_VERSION, type Status, statusSchema } from '@regdata/domain';
import { StatusReader } from '@regdata/repositories';
import type { z } from 'zod';
import { serverSchema } from './schemas.js';

export type ServerFacts = z.infer<typeof serverSchema>;

@ApiTags('status')
@Controller('v1')
export class StatusController {
  constructor(
    @Inject(StatusReader) private readonly status: StatusReader,
    @Inject(Settings) private readonly settings: Settings,
  ) {}

  @Get('status')
  @ApiOperation({ summary: 'The progress and failures of volumes, models and years' })
  @ApiOkResponse({ standardSchema: statusSchema })
  readStatus(): Promise<Status> {
    return this.status.status();
  }

  @Get('server')
  @ApiOperation({ summary: 'What a client should know before it uploads' })
  @ApiOkResponse({ standardSchema: serverSchema })
  describeServer(): ServerFacts {
    return { maxUploadBytes: this.settings.maxUploadBytes, methodVersion: METHOD_VERSION };
  }
}
