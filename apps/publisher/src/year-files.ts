import { Inject, Injectable } from '@nestjs/common';
import {
  COVERAGE,
  type IndustryColumn,
  type Table,
  agencyExtractLines,
  agencyExtractTable,
  coverageLines,
  headerLine,
  industryExtractLines,
  industryExtractTable,
  measureLines,
  measuresTable,
  metadataLines,
  metadataTable,
  relevanceFormatter,
  relevanceTable,
  selectIndustries,
  selectionsOf,
  smoothingLines,
  smoothingTable,
} from '@regdata/dataset';
import {
  type Edition,
  type MeasuredPart,
  type PublishedFile,
  type YearAggregate,
  analysisOf,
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
    const analysis = analysisOf(edition);
    const model = await modelOf(this.results, edition);
    const repairedShare = (aggregate.repairedParts ?? 0) / aggregate.totals.parts;
    const tables: [Table, Lines][] = [
      [metadataTable(analysis), this.byBatch(edition, (parts) => metadataLines(year, parts))],
      [
        smoothingTable(analysis),
        this.byBatch(edition, (parts) =>
          smoothingLines(
            year,
            parts.filter(({ repair }) => repair),
            repairedShare,
          ),
        ),
      ],
      [agencyExtractTable(analysis), [agencyExtractLines(year, aggregate.agencies)]],
      [COVERAGE, [coverageLines(year, aggregate.coverage)]],
    ];
    if (analysis.measures)
      tables.push([measuresTable(analysis), this.byBatch(edition, (parts) => measureLines(year, parts))]);
    for (const selection of model ? selectionsOf(model) : []) {
      const industries = selectIndustries(model!.industries, selection);
      tables.push([relevanceTable(selection, analysis), this.relevance(edition, industries)]);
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
