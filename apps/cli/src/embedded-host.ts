import { InProcessBus } from '@regdata/messaging';
import { type Progress, ThreadWorkers } from '@regdata/service-kit';
import { openEmbeddedStore } from '@regdata/storage';
import { type Pipeline, startPipeline } from './pipeline.js';

export interface HostOptions {
  readonly store: string;
  readonly threads: number;
}

export interface EmbeddedHost extends Omit<Pipeline, 'close'> {
  readonly bus: InProcessBus;
  readonly progress: Progress;
}

/** Runs `work` with all seven services in this process, on a folder, SQLite and worker threads. */
export async function withEmbeddedHost<Result>(
  { store: folder, threads }: HostOptions,
  progress: Progress,
  work: (host: EmbeddedHost) => Promise<Result>,
): Promise<Result> {
  const store = await openEmbeddedStore(folder);
  const bus = new InProcessBus();
  const workers = new ThreadWorkers(new URL('./worker.js', import.meta.url), threads, {
    blobFolder: store.blobs.folder,
  });
  // One event more than there are threads, so that a thread never waits while a result is stored.
  const pipeline = await startPipeline(
    { bus, workers, progress, blobs: store.blobs, results: store.results },
    threads + 1,
  );
  try {
    return await work({ ...pipeline, bus, progress });
  } finally {
    await pipeline.close();
    await workers.close();
    // Handlers that lost their thread fail now. That is only the echo of the error that brought us here.
    await bus.idle().catch(() => undefined);
    store.close();
  }
}
