import { Inject, Injectable } from '@nestjs/common';
import type { PartGroup } from '@regdata/domain';
import type { YearIndex } from '@regdata/query';
import { BlobStore, type ByteRange, ResultStore, blobKeys } from '@regdata/storage';

export interface OpenIndex extends Pick<YearIndex, 'cells' | 'sums'> {
  /** One industry's relevance for each of the year's `entries`. */
  relevanceTo(industry: number, entries: number): Promise<Uint32Array>;
}

/** The index of each year's revision: its groups of parts, their sums by industry, and the relevance matrix. */
@Injectable()
export class YearIndexRepository {
  constructor(
    @Inject(ResultStore) private readonly store: ResultStore,
    @Inject(BlobStore) private readonly blobs: BlobStore,
  ) {}

  async find(revision: string, industries: number): Promise<OpenIndex | undefined> {
    const stored = await this.store.find('yearIndexes', revision);
    if (!stored) return undefined;
    const length = industries * stored.cells.length * 2 * Float64Array.BYTES_PER_ELEMENT;
    const sums = new Float64Array(await this.read(blobKeys.industrySums(revision), { offset: 0, length }));
    return this.open(revision, stored.cells, sums);
  }

  /** The matrix of a saved index stays in the store, and is read one industry at a time. */
  open(revision: string, cells: readonly PartGroup[], sums: Float64Array): OpenIndex {
    const relevanceTo: OpenIndex['relevanceTo'] = async (industry, entries) => {
      const length = entries * Uint32Array.BYTES_PER_ELEMENT;
      return new Uint32Array(
        await this.read(blobKeys.relevanceMatrix(revision), { offset: industry * length, length }),
      );
    };
    return { cells, sums, relevanceTo };
  }

  /** The part groups are written last, so that if they exist, the blobs do too. */
  async save(revision: string, { cells, sums, relevance }: YearIndex): Promise<void> {
    if (sums.length > 0) {
      await this.blobs.put(blobKeys.industrySums(revision), [new Uint8Array(sums.buffer)]);
      await this.blobs.put(blobKeys.relevanceMatrix(revision), [new Uint8Array(relevance.buffer)]);
    }
    await this.store.put('yearIndexes', revision, { cells });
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
