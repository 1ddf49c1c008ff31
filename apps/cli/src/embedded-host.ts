import type { EditionDeclaration } from '@regdata/cfr';
import { type Edition, type EventData, topicOf } from '@regdata/domain';
import { InProcessBus } from '@regdata/messaging';
import { type Progress, ThreadWorkers } from '@regdata/service-kit';
import { openEmbeddedStore } from '@regdata/storage';
import { type Host, type HostOptions, SPLITTING_STEP, batchStep } from './host.js';
import { type Pipeline, startPipeline } from './pipeline.js';

/** Runs `work` with all seven services in this process, on a folder, SQLite and worker threads. */
export async function withEmbeddedHost<Result>(
  { store: folder, threads }: HostOptions,
  progress: Progress,
  work: (host: Host) => Promise<Result>,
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
    return await work(hostOf(pipeline, bus, progress));
  } finally {
    await pipeline.close();
    await workers.close();
    // Handlers that lost their thread fail now. That is only the echo of the error that brought us here.
    await bus.idle().catch(() => undefined);
    store.close();
  }
}

/** In one process, a step is done when no event is left. */
function hostOf(pipeline: Pipeline, bus: InProcessBus, progress: Progress): Host {
  let split = 0;
  bus.watch('handled', ({ type }) => (split += Number(type === topicOf('volume.ingested'))));
  return {
    ...pipeline,
    progress,
    async untilSplit(volumes) {
      const stopWatching = bus.watch('handled', () => progress.report(SPLITTING_STEP, split, volumes.length));
      await bus.idle();
      stopWatching();
      return Promise.all(volumes.map((volume) => pipeline.volumes.faultOf(volume)));
    },
    async untilTrained(modelId) {
      await bus.idle();
      return (await pipeline.training.resultOf(modelId))!;
    },
    publish: (declaration) => publish(pipeline, bus, progress, declaration),
  };
}

async function publish(
  pipeline: Pipeline,
  bus: InProcessBus,
  progress: Progress,
  declaration: EditionDeclaration,
): Promise<Edition[]> {
  const lastEvent = topicOf(declaration.modelId === null ? 'parts.measured' : 'parts.classified');
  const done = new Set<string>();
  const sent = new Set<string>();
  const stopWatching = bus.watch('published', ({ type, data }) => {
    if (type !== topicOf('parts.ready') && type !== lastEvent) return;
    (type === lastEvent ? done : sent).add((data as EventData<'parts.ready'>).batchId);
    progress.report(batchStep(declaration), done.size, sent.size);
  });
  const editions = await pipeline.editions.seal(declaration);
  await bus.idle();
  stopWatching();
  return editions;
}
