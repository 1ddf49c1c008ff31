import { Inject, Injectable } from '@nestjs/common';
import {
  COVERAGE,
  type Provenance,
  type Table,
  type WrittenTable,
  coverageLines,
  dataPackage,
  headerLine,
  unreadRow,
  yearlyTables,
} from '@regdata/dataset';
import type { CoverageRow, Edition, Publication, UnreadFile } from '@regdata/domain';
import { type BlobContent, BlobStore, ResultStore, modelOf } from '@regdata/storage';

export interface DatasetFile {
  readonly table: Table;
  content(): BlobContent;
}

export interface Dataset extends Provenance {
  readonly files: readonly DatasetFile[];
  readonly coverage: readonly CoverageRow[];
  /** The text of `datapackage.json`, once the files' sizes and checksums are known. */
  describe(written: readonly WrittenTable[]): string;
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

    const provenance = { years, ...(await this.referencesOf(editions[0]!)) };
    const strays = unread.filter((file) => !editions.some(({ year }) => year === file.year));
    const strayLines = strays.map((file) => coverageLines(file.year, [unreadRow(file)])).join('');
    const aggregates = await this.results.getMany(
      'aggregates',
      editions.map(({ id }) => id),
    );
    return {
      ...provenance,
      files: yearlyTables(provenance.training !== null).map((table) => ({
        table,
        content: () => this.joined(table, publications, table === COVERAGE ? strayLines : ''),
      })),
      coverage: [...strays.map(unreadRow), ...aggregates.flatMap(({ coverage }) => coverage)],
      describe: (written) => dataPackage(written, provenance),
    };
  }

  private async referencesOf({ modelId, ombId }: Edition): Promise<Omit<Provenance, 'years'>> {
    const model = await modelOf(this.results, { modelId });
    return {
      training: model && { model, request: await this.results.get('trainingRequests', modelId!) },
      omb: ombId === null ? null : (await this.results.get('ombLists', ombId)).source,
    };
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
