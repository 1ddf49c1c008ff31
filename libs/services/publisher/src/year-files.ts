import { Inject, Injectable } from '@nestjs/common';
import {
  type IndustryColumn,
  type RelevanceRows,
  type Table,
  agencyExtractLines,
  agencyExtractTable,
  coverageLines,
  coverageTable,
  headerLine,
  industryCells,
  industryExtractLines,
  industryExtractTable,
  measureLines,
  measuresTable,
  metadataLines,
  metadataTable,
  partCells,
  relevanceTable,
  selectIndustries,
  selectionsOf,
  smoothingLines,
  smoothingTable,
} from '@regdata/dataset';
import { type Edition, type PublishedFile, type YearAggregate, analysisOf } from '@regdata/domain';
import type { IndexedYear } from '@regdata/publications';
import { isCountedIn } from '@regdata/query';
import { Workers } from '@regdata/service-kit';
import { BlobStore, blobKeys, putWithChecksum } from '@regdata/storage';
import pLimit from 'p-limit';
import { writeRelevanceFile } from './tasks.js';

/** How many files are written concurrently. Each needs two copies of its relevance values in memory. */
const FILES_AT_ONCE = 4;

/** The lines of a small table, or a way to get the rows of a large one. */
type Content = string | (() => RelevanceRows);

/** Writes one year's CSV files under its revision. */
@Injectable()
export class YearFiles {
  constructor(
    @Inject(BlobStore) private readonly blobs: BlobStore,
    @Inject(Workers) private readonly workers: Workers,
  ) {}

  async write(edition: Edition, aggregate: YearAggregate, indexed: IndexedYear): Promise<PublishedFile[]> {
    // The largest come last in the list, and are begun first.
    const tables = [...tablesOf(edition, aggregate, indexed)].reverse();
    const files = await pLimit(FILES_AT_ONCE).map(tables, async ([table, content]) => {
      const [key, header] = [
        blobKeys.datasetFile(edition.year, aggregate.revision, table.path),
        headerLine(table),
      ];
      const checksum = await (typeof content === 'string'
        ? putWithChecksum(this.blobs, key, [header + content])
        : this.workers.run(writeRelevanceFile, { key, header, rows: content() }));
      return { name: table.path, key, ...checksum };
    });
    return files.reverse();
  }
}

function* tablesOf(
  edition: Edition,
  aggregate: YearAggregate,
  indexed: IndexedYear,
): Generator<[Table, Content]> {
  const { parts, model } = indexed;
  const { year } = edition;
  const analysis = analysisOf(edition);
  const repaired = parts.filter(({ repair }) => repair);
  yield [metadataTable(analysis), metadataLines(year, parts)];
  yield [smoothingTable(analysis), smoothingLines(year, repaired, repaired.length / parts.length)];
  yield [agencyExtractTable(analysis), agencyExtractLines(year, aggregate.agencies)];
  const coverage = coverageTable([edition]);
  yield [coverage, coverageLines(year, aggregate.coverage, coverage)];
  if (analysis.measures) yield [measuresTable(analysis), measureLines(year, parts)];
  if (!model) return;
  const cells = parts.map((part) => partCells(year, part));
  const counted = Int32Array.from(
    indexed.entries.flatMap((entry, at) => (isCountedIn(entry, true) ? at : [])),
  );
  for (const selection of selectionsOf(model)) {
    const industries = selectIndustries(model.industries, selection);
    yield [
      relevanceTable(selection, analysis),
      () => ({
        parts: cells,
        industries: industries.map(industryCells),
        millionths: relevanceTo(industries, counted, indexed),
      }),
    ];
    yield [industryExtractTable(selection), industryExtractLines(year, industries, aggregate.industries)];
  }
}

/**
 * The relevance values, ordered by industry and then part. `counted` are the indexes of all entries except the raw
 * texts that smoothing replaced.
 */
function relevanceTo(
  industries: readonly IndustryColumn[],
  counted: Int32Array,
  { entries, relevance }: IndexedYear,
): Uint32Array {
  const millionths = new Uint32Array(industries.length * counted.length);
  for (const [row, { at }] of industries.entries()) {
    const [from, to] = [at * entries.length, row * counted.length];
    if (counted.length === entries.length)
      millionths.set(relevance.subarray(from, from + entries.length), to);
    else
      for (let part = 0; part < counted.length; part++)
        millionths[to + part] = relevance[from + counted[part]!]!;
  }
  return millionths;
}
