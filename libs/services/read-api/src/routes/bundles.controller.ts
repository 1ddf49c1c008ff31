import { Controller, Get, Inject, Param, Query, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { ParameterError, idSchema, sha256 } from '@regdata/domain';
import { type Bundles as Listing, bundlesAnswer, catalogQuery } from '@regdata/query';
import type { FastifyReply } from 'fastify';
import * as z from 'zod';
import { Bundles } from '../readers/bundles.js';
import { A_FILE, asAttachment, sendFile, sendIfNotModified } from './replies.js';

const LATEST = 'latest';
const bundlePath = z.strictObject({
  revision: z
    .union([idSchema, z.literal(LATEST)], `It must be a revision, or ${LATEST}`)
    .describe(`As /v1/bundles gives it. ${LATEST} redirects to that of the newest year.`),
  name: z
    .string()
    .regex(/^\w+\.\w+$/, 'It must be a name that /v1/bundles lists')
    .describe('Such as full.zip, metadata.csv or naics_3digit_relevance.parquet'),
});

@ApiTags('downloads')
@Controller('v1/bundles')
export class BundlesController {
  constructor(@Inject(Bundles) private readonly bundles: Bundles) {}

  @Get()
  @ApiOperation({ summary: 'The zipped bundles, and the single files of all years as CSV and Parquet' })
  @ApiOkResponse({ standardSchema: bundlesAnswer })
  listBundles(@Query({ schema: catalogQuery }) { revision }: { revision?: string }): Promise<Listing> {
    return this.bundles.list(revision);
  }

  @Get(':revision/:name')
  @ApiOperation({
    summary: 'A bundle or a file',
    description: 'It stays as it is when years are added or revised.',
  })
  @ApiOkResponse(A_FILE)
  async downloadBundle(
    @Param({ schema: bundlePath }) { revision, name }: z.infer<typeof bundlePath>,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    if (revision === LATEST) {
      const [newest] = await this.bundles.datasets();
      if (!newest) throw new ParameterError('revision', 'No year is published yet', true);
      return void reply.header('cache-control', 'no-cache').redirect(`../${newest.revision}/${name}`, 302);
    }
    const download = await this.bundles.find(revision, name);
    // The ETag is weak, because another version of zlib can compress the same content to different bytes.
    if (sendIfNotModified(reply, `W/"${sha256(`${revision}/${name}`)}"`)) return;
    sendFile(asAttachment(reply, `${revision.slice(0, 12)}-${name}`), name, () => download.content());
  }
}
