import { Controller, Get, Inject } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { Metrics, Settings, promptly } from '@regdata/cluster';
import { METHOD_VERSION, type Status, statusSchema, yearStatusSchema } from '@regdata/domain';
import { StatusReader } from '@regdata/storage';
import type { z } from 'zod';
import { serverSchema } from './schemas.js';

export type ServerFacts = z.infer<typeof serverSchema>;

@ApiTags('status')
@Controller('v1')
export class StatusController {
  constructor(
    @Inject(StatusReader) private readonly status: StatusReader,
    @Inject(Settings) private readonly settings: Settings,
    @Inject(Metrics) metrics: Metrics,
  ) {
    const years = promptly(() => status.years());
    metrics.gauge('years', 'Sealed years, by the state of their edition', ['state'], async () => {
      const all = await years();
      return (
        all &&
        yearStatusSchema.shape.state.options.map((state) => [
          all.filter((year) => year.state === state).length,
          { state },
        ])
      );
    });
    metrics.gauge(
      'open_dead_letters',
      'Dead letters that are neither replayed nor discarded',
      [],
      promptly(async () => [[(await status.deadLetters()).length] as const]),
    );
  }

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
