import {
  BadRequestException,
  Controller,
  Get,
  Inject,
  NotFoundException,
  Param,
  Query,
  Req,
  Res,
} from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import type { Training } from '@regdata/dataset';
import {
  blobKeys,
  datasetKindOf,
  downloadPath,
  idSchema,
  publicationSchema,
  publishedFileSchema,
} from '@regdata/domain';
import { BlobStore, ResultStore } from '@regdata/storage';
import type { FastifyReply, FastifyRequest } from 'fastify';
import * as z from 'zod';
import type { DatasetContents } from '../join-years.js';
import { Series } from '../series.js';
import { A_FILE, isCached, sendFile } from './replies.js';

const yearsSchema = z.array(
  publicationSchema.extend({
    editionId: idSchema,
    files: z.array(
      publishedFileSchema
        .omit({ url: true })
        .extend({ path: z.string().describe('Its route on this server') }),
    ),
  }),
);
const datasetQuery = z.strictObject({
  editions: z
    .string()
    .regex(/^[0-9a-f]{64}(,[0-9a-f]{64})*$/)
    .describe('Ids of editions that were sealed together, with commas between them'),
});

@ApiTags('downloads')
@Controller('v1')
export class DownloadsController {
  constructor(
    @Inject(Series) private readonly series: Series,
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(BlobStore) private readonly blobs: BlobStore,
  ) {}

  @Get('years')
  @ApiOperation({ summary: 'The current revision of each published year' })
  @ApiOkResponse({ standardSchema: yearsSchema })
  async listYears(): Promise<z.infer<typeof yearsSchema>> {
    return (await this.results.list('publications')).map((publication) => ({
      ...publication,
      files: publication.files.map((file) => ({ ...file, path: downloadPath(publication, file.name) })),
    }));
  }

  @Get(['years/:year/revisions/:revision/:name', 'years/:year/revisions/:revision/unfiltered/:name'])
  @ApiOperation({
    summary: "One of a year's files",
    description: 'It never changes, and stays when the year is revised.',
  })
  @ApiParam({ name: 'year', type: 'integer' })
  @ApiParam({ name: 'name', type: 'string' })
  @ApiOkResponse(A_FILE)
  async downloadYearFile(
    @Param('revision', { schema: idSchema }) revision: string,
    @Req() { url }: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const stored = await this.results.find('revisions', revision);
    const file = stored?.files.find(
      ({ name }) => downloadPath({ ...stored, revision }, name) === url.split('?')[0],
    );
    if (!file) throw new NotFoundException('No such file was published.');
    if (!isCached(reply, `"${file.sha256}"`))
      await this.send(reply.header('content-length', file.bytes), file.key);
  }

  @Get('datasets')
  @ApiOperation({ summary: 'What "regdata build --server" needs to join years into one dataset' })
  @ApiOkResponse({
    description: 'The editions and their publications, the model, and the rows of coverage.csv',
  })
  async describeDataset(
    @Query({ schema: datasetQuery }) query: z.infer<typeof datasetQuery>,
  ): Promise<DatasetContents> {
    const ids = query.editions.split(',');
    const [unknown] = await this.results.missing('editions', ids);
    if (unknown !== undefined) throw new NotFoundException(`There is no edition ${unknown}.`);
    const editions = await this.results.getMany('editions', [...new Set(ids)]);
    if (new Set(editions.map(datasetKindOf)).size > 1)
      throw new BadRequestException('editions: they must share one model, one OMB list and one analysis');
    return this.series.contentsOf(editions.sort((a, b) => a.year - b.year));
  }

  @Get('models/:modelId')
  @ApiOperation({ summary: "A model's inputs, settings and scores" })
  @ApiOkResponse({ description: "Its request, its summary and its file's SHA-256" })
  async describeModel(@Param('modelId', { schema: idSchema }) modelId: string): Promise<Training> {
    if (!(await this.results.hasAll('trainingResults', [modelId])))
      throw new NotFoundException(`No model ${modelId} has been trained.`);
    return this.series.trainingOf(modelId);
  }

  @Get('models/:modelId/file')
  @ApiOperation({ summary: 'The model file, for "regdata build --model"' })
  @ApiOkResponse(A_FILE)
  downloadModel(
    @Param('modelId', { schema: idSchema }) modelId: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.send(reply, blobKeys.model(modelId));
  }

  @Get('models/:modelId/report')
  @ApiOperation({ summary: "A model's report, as HTML" })
  @ApiOkResponse(A_FILE)
  downloadReport(
    @Param('modelId', { schema: idSchema }) modelId: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.send(reply, blobKeys.modelReport(modelId));
  }

  /** Asks for the blob first, so that an outage is answered with a status and not with a cut file. */
  private async send(reply: FastifyReply, key: string): Promise<void> {
    if (!(await this.blobs.has(key))) throw new NotFoundException('There is no such file.');
    sendFile(reply, key, () => this.blobs.read(key));
  }
}
