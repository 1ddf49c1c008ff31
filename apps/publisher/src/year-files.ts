import { Inject, Injectable } from '@nestjs/common';
import {
  COVERAGE,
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
  relevanceChunks,
  relevanceTable,
  selectIndustries,
  selectionsOf,
  smoothingLines,
  smoothingTable,
} from '@regdata/dataset';
import { type Edition, type PublishedFile, type YearAggregate, analysisOf, blobKeys } from '@regdata/domain';
import { countsIn } from '@regdata/query';
import { BlobStore, Checksum } from '@regdata/storage';
import type { IndexedYear } from './year-indexes.js';

type Content = Iterable<string | Uint8Array>;

/** Writes one year's CSV files under its revision. */
@Injectable()
export class YearFiles {
  constructor(@Inject(BlobStore) private readonly blobs: BlobStore) {}

  async write(edition: Edition, aggregate: YearAggregate, indexed: IndexedYear): Promise<PublishedFile[]> {
    const files: PublishedFile[] = [];
    for (const [table, content] of tablesOf(edition, aggregate, indexed)) {
      const key = blobKeys.datasetFile(edition.year, aggregate.revision, table.path);
      const checksum = new Checksum();
      await this.blobs.put(key, checksum.through(withHeader(table, content)));
      files.push({ name: table.path, key, ...checksum.result() });
    }
    return files;
  }
}

function* tablesOf(
  edition: Edition,
  aggregate: YearAggregate,
  { parts, entries, model, relevance }: IndexedYear,
): Generator<[Table, Content]> {
  const { year } = edition;
  const analysis = analysisOf(edition);
  const repaired = parts.filter(({ repair }) => repair);
  yield [metadataTable(analysis), [metadataLines(year, parts)]];
  yield [smoothingTable(analysis), [smoothingLines(year, repaired, repaired.length / parts.length)]];
  yield [agencyExtractTable(analysis), [agencyExtractLines(year, aggregate.agencies)]];
  yield [COVERAGE, [coverageLines(year, aggregate.coverage)]];
  if (analysis.measures) yield [measuresTable(analysis), [measureLines(year, parts)]];
  const entryOfPart = entries.flatMap((entry, at) => (countsIn(entry, true) ? at : []));
  const relevanceOf = (industry: number, part: number): number =>
    relevance[industry * entries.length + entryOfPart[part]!]!;
  for (const selection of model ? selectionsOf(model) : []) {
    const industries = selectIndustries(model!.industries, selection);
    yield [relevanceTable(selection, analysis), relevanceChunks(year, parts, industries, relevanceOf)];
    yield [industryExtractTable(selection), [industryExtractLines(year, industries, aggregate.industries)]];
  }
}

function* withHeader(table: Table, content: Content): Content {
  yield headerLine(table);
  yield* content;
}
