import {
  CLASSIFIER_LABELS,
  CLASSIFIER_REPORT,
  CLASSIFIER_SCORES,
  COVERAGE,
  type Provenance,
  type Resource,
  SMOOTHING,
  type Table,
  type WrittenResource,
  classifierLabelLines,
  classifierScoreLines,
  coverageLines,
  dataPackage,
  headerLine,
  unreadRow,
  yearlyTables,
} from '@regdata/dataset';
import type { CoverageRow, ModelSummary, Publication, PublishedFile, UnreadFile } from '@regdata/domain';
import type { BlobContent } from '@regdata/storage';

export interface DatasetFile {
  readonly resource: Resource;
  content(): BlobContent;
}

/** All that is needed to join published years, but the files themselves. */
export interface DatasetContents extends Provenance {
  readonly coverage: readonly CoverageRow[];
}

export interface Dataset extends DatasetContents {
  readonly files: readonly DatasetFile[];
  /** The text of `datapackage.json`, once the files' sizes and checksums are known. */
  readonly describe: (written: readonly WrittenResource[]) => string;
}

/** The store, or a server. */
export interface PublishedFiles {
  yearFile(publication: Publication, file: PublishedFile, offset: number): BlobContent;
  modelReport(modelId: string): BlobContent;
}

/** Joins years into one dataset. `unread` files that belong to none of them lead the coverage. */
export function joinYears(
  contents: DatasetContents,
  unread: readonly UnreadFile[],
  source: PublishedFiles,
): Dataset {
  const { years, training, coverage } = contents;
  const strays = unread.filter((file) => !years.some(({ edition }) => edition.year === file.year));
  const strayLines = strays.map((file) => coverageLines(file.year, [unreadRow(file)])).join('');

  async function* joined(table: Table): AsyncGenerator<string | Uint8Array> {
    const header = headerLine(table);
    yield header + (table === COVERAGE ? strayLines : '');
    for (const { publication } of years) {
      const file = publication.files.find(({ name }) => name === table.path);
      // A year from before there was smoothing has no such file, and no repairs.
      if (!file && table === SMOOTHING) continue;
      yield* source.yearFile(publication, file!, Buffer.byteLength(header));
    }
  }

  return {
    ...contents,
    files: [
      ...yearlyTables(training !== null).map((table) => ({ resource: table, content: () => joined(table) })),
      ...(training
        ? classifierFiles(training.model, () => source.modelReport(years[0]!.edition.modelId!))
        : []),
    ],
    coverage: [...strays.map(unreadRow), ...coverage],
    describe: (written) => dataPackage(written, contents),
  };
}

function classifierFiles(model: ModelSummary, report: () => BlobContent): DatasetFile[] {
  return [
    {
      resource: CLASSIFIER_SCORES,
      content: () => [headerLine(CLASSIFIER_SCORES), classifierScoreLines(model)],
    },
    {
      resource: CLASSIFIER_LABELS,
      content: () => [headerLine(CLASSIFIER_LABELS), classifierLabelLines(model)],
    },
    { resource: CLASSIFIER_REPORT, content: report },
  ];
}
