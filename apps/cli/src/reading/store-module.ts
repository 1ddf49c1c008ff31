import 'reflect-metadata';
import { type DynamicModule, Module, type Type } from '@nestjs/common';
import { PUBLIC_URL, ThreadWorkers, Workers } from '@regdata/service-kit';
import { BlobStore, ResultStore, readEmbeddedStore } from '@regdata/storage';

@Module({})
class StoreModule {}

/** Gives a module the ports of a store on this machine, which a build may hold meanwhile. */
export async function storeModule(
  folder: string,
  hosted: Type,
): Promise<{ root: DynamicModule; close: () => Promise<void> }> {
  const store = await readEmbeddedStore(folder);
  const workers = new ThreadWorkers(new URL('./worker.js', import.meta.url), 1, {
    blobFolder: store.blobs.folder,
  });
  const providers = [
    { provide: BlobStore, useValue: store.blobs },
    { provide: ResultStore, useValue: store.results },
    { provide: Workers, useValue: workers },
    { provide: PUBLIC_URL, useValue: null },
  ];
  return {
    root: { module: StoreModule, global: true, imports: [hosted], providers, exports: providers },
    async close() {
      await workers.close();
      store.close();
    },
  };
}
