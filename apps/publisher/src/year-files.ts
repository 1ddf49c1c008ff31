import { Inject, Injectable } from '@nestjs/common';
import {
  AGENCY_EXTRACT,
  COVERAGE,
  INDUSTRY_SELECTIONS,
  type IndustryColumn,
  METADATA,
  SMOOTHING,
  type Table,
  agencyExtractLines,
  coverageLines,
  headerLine,
  industryExtractLines,
  industryExtractTable,
  metadataLines,
  relevanceFormatter,
  relevanceTable,
  selectIndustries,
  smoothingLines,
} from '@regdata/dataset';
import {
  type Edition,
  type MeasuredPart,
  type PublishedFile,
  type YearAggregate,
  blobKeys,
} from '@regdata/domain';
import { BlobStore, Checksum, ResultStore, modelOf, scoredParts } from '@regdata/storage';

type Lines = AsyncIterable<string> | Iterable<string>;

/** Writes one year's CSV files under its revision. */
@Injectable()
export class YearFiles {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(BlobStore) private readonly blobs: BlobStore,
  ) {}

  async write(edition: Edition, aggregate: YearAggregate): Promise<PublishedFile[]> {
    const { year } = edition;
    const model = await modelOf(this.results, edition);
    const repairedShare = (aggregate.repairedParts ?? 0) / aggregate.totals.parts;
    const tables: [Table, Lines][] = [
      [METADATA, this.byBatch(edition, (parts) => metadataLines(year, parts))],
      [
        SMOOTHING,
        this.byBatch(edition, (parts) =>
          smoothingLines(
            year,
            parts.filter(({ repair }) => repair),
            repairedShare,
          ),
        ),
      ],
      [AGENCY_EXTRACT, [agencyExtractLines(year, aggregate.agencies)]],
      [COVERAGE, [coverageLines(year, aggregate.coverage)]],
    ];
    for (const selection of model ? INDUSTRY_SELECTIONS : []) {
      const industries = selectIndustries(model!.industries, selection);
      tables.push([relevanceTable(selection), this.relevance(edition, industries)]);
      tables.push([
        industryExtractTable(selection),
        [industryExtractLines(year, industries, aggregate.industries)],
      ]);
    }
    const files: PublishedFile[] = [];
    for (const [table, lines] of tables) {
      const key = blobKeys.datasetFile(year, aggregate.revision, table.path);
      const checksum = new Checksum();
      await this.blobs.put(key, checksum.through(withHeader(table, lines)));
      files.push({ name: table.path, key, ...checksum.result() });
    }
    return files;
  }

  private async *byBatch(
    { id }: Edition,
    linesOf: (parts: readonly MeasuredPart[]) => string,
  ): AsyncGenerator<string> {
    for (const batchId of (await this.results.get('assemblies', id)).batchIds) {
      yield linesOf((await this.results.get('measuredBatches', batchId)).parts);
    }
  }

  private async *relevance(edition: Edition, industries: readonly IndustryColumn[]): AsyncGenerator<string> {
    const format = relevanceFormatter(edition.year, industries);
    for await (const scored of scoredParts(this.results, edition)) {
      yield scored.map(({ part, relevance }) => format(part, relevance)).join('');
    }
  }
}

async function* withHeader(table: Table, lines: Lines): AsyncGenerator<string> {
  yield headerLine(table);
  yield* lines;
}
