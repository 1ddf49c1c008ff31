import type { Provider } from '@nestjs/common';
import { ScoredPartReader, StatusReader, readersOf } from '@regdata/repositories';
import { BlobStore, ResultStore } from '@regdata/storage';

/** The two stores, and a reader of each service's results. Only a repository injects `ResultStore` itself. */
export function storeProviders(results: ResultStore, blobs: BlobStore): Provider[] {
  const readers = readersOf(results);
  const all = [
    ...(Object.values(readers) as object[]),
    new ScoredPartReader(readers),
    new StatusReader(readers),
  ];
  return [
    { provide: BlobStore, useValue: blobs },
    { provide: ResultStore, useValue: results },
    ...all.map((reader) => ({ provide: reader.constructor, useValue: reader })),
  ];
}
