import type { EditionDeclaration } from '@regdata/cfr';
import { classifyParts } from '@regdata/classifier/tasks';
import { type Edition, type EventData, topicOf } from '@regdata/domain';
import { InProcessBus } from '@regdata/messaging';
import type { Ports, Progress } from '@regdata/service-kit';
import { type Host, SPLITTING_STEP, THREADS_STARTED_EARLY, batchStep } from './host.js';
import { type Pipeline, startPipeline } from './pipeline.js';

export async function startServices(
  ports: Omit<Ports, 'bus'>,
  threads: number,
): Promise<{ host: Host; pipeline: Pipeline; bus: InProcessBus }> {
  const bus = new InProcessBus();
  // More events than there are threads, so that a thread never waits while a result is stored.
  const pipeline = await startPipeline({ ...ports, bus }, 2 * threads + 1);
  return { host: hostOf(pipeline, bus, ports), pipeline, bus };
}

/** In one process, a step is done when no event is left. */
function hostOf(
  pipeline: Pipeline,
  bus: InProcessBus,
  { progress, workers, results }: Omit<Ports, 'bus'>,
): Host {
  let unsplit = 0;
  bus.watch('published', ({ type }) => (unsplit += Number(type === topicOf('volume.ingested'))));
  bus.watch('handled', ({ type }) => (unsplit -= Number(type === topicOf('volume.ingested'))));
  return {
    ...pipeline,
    progress,
    async untilSplit(volumes) {
      const stopWatching = bus.watch('handled', () =>
        progress.report(SPLITTING_STEP, volumes.length - unsplit, volumes.length),
      );
      await bus.idle();
      stopWatching();
      return Promise.all(volumes.map((volume) => pipeline.volumes.faultOf(volume)));
    },
    async untilTrained(modelId, onFound) {
      await bus.idle(topicOf('training.requested'));
      const size = await results.find('trainingSizes', modelId);
      if (size && !(await results.hasAll('trainingResults', [modelId]))) onFound?.(size);
      await bus.idle(topicOf('fit.requested'), topicOf('fits.finished'));
      await bus.idle(topicOf('model.trained'));
      return (await pipeline.training.resultOf(modelId))!;
    },
    async publish(declaration) {
      const { modelId } = declaration;
      // The threads have nothing else to do while the editions are assembled. A fault shows again when it matters.
      for (let thread = 0; thread < THREADS_STARTED_EARLY && modelId !== null; thread++)
        workers.run(classifyParts, { parts: [], modelId }).catch(() => undefined);
      return publish(pipeline, bus, progress, declaration);
    },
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
