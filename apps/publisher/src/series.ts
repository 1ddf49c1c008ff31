import { Inject, Injectable } from '@nestjs/common';
import {
  CLASSIFIER_LABELS,
  CLASSIFIER_REPORT,
  CLASSIFIER_SCORES,
  COVERAGE,
  type Provenance,
  type Resource,
  type Table,
  type Training,
  type WrittenResource,
  classifierLabelLines,
  classifierScoreLines,
  coverageLines,
  dataPackage,
  headerLine,
  unreadRow,
  yearlyTables,
} from '@regdata/dataset';
import {
  type CoverageRow,
  type Edition,
  type ModelSummary,
  type Publication,
  type UnreadFile,
  blobKeys,
} from '@regdata/domain';
import { type BlobContent, BlobStore, ResultStore } from '@regdata/storage';

export interface DatasetFile {
  readonly resource: Resource;
  content(): BlobContent;
}

export interface Dataset extends Provenance {
  readonly files: readonly DatasetFile[];
  readonly coverage: readonly CoverageRow[];
  /** The text of `datapackage.json`, once the files' sizes and checksums are known. */
  describe(written: readonly WrittenResource[]): string;
}

/** Joins published years into one dataset. */
@Injectable()
export class Series {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(BlobStore) private readonly blobs: BlobStore,
  ) {}

  /** `editions` were sealed together, and are in order of year. `unread` files that none of them lists lead the coverage. */
  async datasetOf(editions: readonly Edition[], unread: readonly UnreadFile[]): Promise<Dataset> {
    const publications = await this.results.getMany(
      'publications',
      editions.map(({ year }) => String(year)),
    );
    const years = editions.map((edition, at) => ({ edition, publication: publications[at]! }));
    const stale = years.find(({ edition, publication }) => publication.editionId !== edition.id);
    if (stale) throw new Error(`The ${stale.edition.year} edition was not published`);

    const { modelId, ombId } = editions[0]!;
    const training = modelId === null ? null : await this.trainingOf(modelId);
    const provenance = {
      years,
      training,
      omb: ombId === null ? null : (await this.results.get('ombLists', ombId)).source,
    };
    const strays = unread.filter((file) => !editions.some(({ year }) => year === file.year));
    const strayLines = strays.map((file) => coverageLines(file.year, [unreadRow(file)])).join('');
    const aggregates = await this.results.getMany(
      'aggregates',
      editions.map(({ id }) => id),
    );
    return {
      ...provenance,
      files: [
        ...yearlyTables(training !== null).map((table) => ({
          resource: table,
          content: () => this.joined(table, publications, table === COVERAGE ? strayLines : ''),
        })),
        ...(training ? this.classifierFiles(modelId!, training.model) : []),
      ],
      coverage: [...strays.map(unreadRow), ...aggregates.flatMap(({ coverage }) => coverage)],
      describe: (written) => dataPackage(written, provenance),
    };
  }

  async trainingOf(modelId: string): Promise<Training> {
    const result = await this.results.get('trainingResults', modelId);
    if (!result.model) throw new Error(`Model ${modelId} was not trained`);
    return { ...result, request: await this.results.get('trainingRequests', modelId) };
  }

  modelFile(modelId: string): BlobContent {
    return this.blobs.read(blobKeys.model(modelId));
  }

  modelReport(modelId: string): BlobContent {
    return this.blobs.read(blobKeys.modelReport(modelId));
  }

  private classifierFiles(modelId: string, model: ModelSummary): DatasetFile[] {
    return [
      {
        resource: CLASSIFIER_SCORES,
        content: () => [headerLine(CLASSIFIER_SCORES), classifierScoreLines(model)],
      },
      {
        resource: CLASSIFIER_LABELS,
        content: () => [headerLine(CLASSIFIER_LABELS), classifierLabelLines(model)],
      },
      { resource: CLASSIFIER_REPORT, content: () => this.modelReport(modelId) },
    ];
  }

  private async *joined(
    table: Table,
    publications: readonly Publication[],
    leadingLines: string,
  ): AsyncGenerator<string | Uint8Array> {
    const header = headerLine(table);
    yield header + leadingLines;
    for (const { files } of publications) {
      yield* this.blobs.read(files.find(({ name }) => name === table.path)!.key, {
        offset: Buffer.byteLength(header),
      });
    }
  }
}
