import { Inject, Injectable } from '@nestjs/common';
import {
  type Cell,
  type Edition,
  type MeasuredPart,
  type ModelSummary,
  blobKeys,
  relevanceKey,
  unpackRelevance,
} from '@regdata/domain';
import { type Entry, type YearIndex, entriesOf, indexYear } from '@regdata/query';
import { BlobStore, type ByteRange, ResultStore, modelOf } from '@regdata/storage';

const VECTORS_PER_READ = 500;

export interface OpenIndex extends Pick<YearIndex, 'cells' | 'sums'> {
  /** One industry's relevance for each of the year's `entries`. */
  relevanceTo(industry: number, entries: number): Promise<Uint32Array>;
}

/** With all that it was made of. */
export interface IndexedYear extends YearIndex {
  readonly parts: readonly MeasuredPart[];
  readonly entries: readonly Entry[];
  readonly model: ModelSummary | null;
}

/** Keeps each revision's index. One can always be made again from the year's results. */
@Injectable()
export class YearIndexes {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(BlobStore) private readonly blobs: BlobStore,
  ) {}

  async write(edition: Edition, revision: string): Promise<IndexedYear> {
    const indexed = await this.make(edition);
    await this.store(revision, indexed);
    return indexed;
  }

  /** A year that an earlier release published is indexed now, and in a store that cannot be written, at each start. */
  async open(edition: Edition, revision: string, industries: number): Promise<OpenIndex> {
    const stored = await this.results.find('yearIndexes', revision);
    if (stored) {
      const length = industries * stored.cells.length * 2 * Float64Array.BYTES_PER_ELEMENT;
      const sums = new Float64Array(await this.read(blobKeys.industrySums(revision), { offset: 0, length }));
      return this.opened(revision, stored.cells, sums);
    }
    const { cells, sums, relevance } = await this.make(edition);
    try {
      await this.store(revision, { cells, sums, relevance });
      return this.opened(revision, cells, sums);
    } catch {
      const relevanceTo: OpenIndex['relevanceTo'] = (industry, entries) =>
        Promise.resolve(relevance.subarray(industry * entries, (industry + 1) * entries));
      return { cells, sums, relevanceTo };
    }
  }

  private opened(revision: string, cells: readonly Cell[], sums: Float64Array): OpenIndex {
    const relevanceTo: OpenIndex['relevanceTo'] = async (industry, entries) => {
      const length = entries * Uint32Array.BYTES_PER_ELEMENT;
      return new Uint32Array(
        await this.read(blobKeys.relevanceMatrix(revision), { offset: industry * length, length }),
      );
    };
    return { cells, sums, relevanceTo };
  }

  private async make(edition: Edition): Promise<IndexedYear> {
    const { batchIds } = await this.results.get('assemblies', edition.id);
    const batches = await this.results.getMany('measuredBatches', batchIds);
    const parts = batches.flatMap((batch) => batch.parts);
    const entries = entriesOf(parts);
    const model = await modelOf(this.results, edition);
    return {
      parts,
      entries,
      model,
      ...(await indexYear(entries, model?.industries.length ?? 0, this.vectorsOf(edition, entries))),
    };
  }

  private async *vectorsOf({ modelId }: Edition, entries: readonly Entry[]): AsyncGenerator<Uint32Array> {
    if (modelId === null) return;
    for (let from = 0; from < entries.length; from += VECTORS_PER_READ) {
      const keys = entries
        .slice(from, from + VECTORS_PER_READ)
        .map(({ textId }) => relevanceKey(modelId, textId));
      yield* (await this.results.getMany('relevance', keys)).map(unpackRelevance);
    }
  }

  /** The cells go last, as the mark that the rest is there. */
  private async store(revision: string, { cells, sums, relevance }: YearIndex): Promise<void> {
    if (sums.length > 0) {
      await this.blobs.put(blobKeys.industrySums(revision), [new Uint8Array(sums.buffer)]);
      await this.blobs.put(blobKeys.relevanceMatrix(revision), [new Uint8Array(relevance.buffer)]);
    }
    await this.results.put('yearIndexes', revision, { cells });
  }

  private async read(key: string, range: Required<ByteRange>): Promise<ArrayBuffer> {
    const bytes = new Uint8Array(range.length);
    let filled = 0;
    for await (const chunk of this.blobs.read(key, range)) {
      bytes.set(chunk, filled);
      filled += chunk.length;
    }
    if (filled < range.length) throw new Error(`The store is damaged: ${key} is cut short`);
    return bytes.buffer;
  }
}
