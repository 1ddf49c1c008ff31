import { ThreadWorkers } from '@regdata/service-kit';
import type { EmbeddedStore } from '@regdata/storage';

/** Starts a pool whose threads run `worker.ts` on the store's folder. `ready` of them start at once. */
export function startWorkers(store: EmbeddedStore, threads: number, ready = 0): ThreadWorkers {
  const entry = new URL('./regdata-worker.js', import.meta.url);
  return new ThreadWorkers(entry, threads, { blobFolder: store.blobs.folder }, ready);
}
