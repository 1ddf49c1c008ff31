import type { Progress } from '@regdata/service-kit/progress';
import { ThreadWorkers } from '@regdata/service-kit/workers';
import { openEmbeddedStore } from '@regdata/storage';
import { type Host, type HostOptions, THREADS_STARTED_EARLY } from './host.js';

/** Runs `work` with all seven services in this process, on a folder, SQLite and worker threads. */
export async function withEmbeddedHost<Result>(
  { store: folder, threads }: HostOptions,
  progress: Progress,
  work: (host: Host) => Promise<Result>,
): Promise<Result> {
  const store = await openEmbeddedStore(folder);
  const entry = new URL('./worker.js', import.meta.url);
  const workers = new ThreadWorkers(
    entry,
    threads,
    { blobFolder: store.blobs.folder },
    THREADS_STARTED_EARLY,
  );
  // Nest takes as long to load as the threads take to start.
  const { startServices } = await import('./embedded-services.js');
  const services = await startServices(
    { workers, progress, blobs: store.blobs, results: store.results },
    threads,
  );
  try {
    return await work({ ...services.host, local: { workers, threads, tidyStore: store.tidy } });
  } finally {
    await services.pipeline.close();
    await workers.close();
    // Handlers that lost their thread fail now. That is only the echo of the error that brought us here.
    await services.bus.idle().catch(() => undefined);
    store.close();
  }
}
