import type { EditionDeclaration } from '@regdata/cfr';
import { type Edition, type EventData, topicOf } from '@regdata/domain';
import type { EmbeddedHost } from '../embedded-host.js';

/** Seals an edition for each year and waits until all are published. */
export async function publishEditions(
  host: EmbeddedHost,
  declaration: EditionDeclaration,
): Promise<Edition[]> {
  const step = declaration.modelId === null ? 'Counting' : 'Counting and classifying';
  const lastEvent = topicOf(declaration.modelId === null ? 'parts.measured' : 'parts.classified');
  const done = new Set<string>();
  const sent = new Set<string>();
  const stopWatching = host.bus.watch('published', ({ type, data }) => {
    if (type !== topicOf('parts.ready') && type !== lastEvent) return;
    (type === lastEvent ? done : sent).add((data as EventData<'parts.ready'>).batchId);
    host.progress.report(step, done.size, sent.size);
  });
  const editions = await host.editions.seal(declaration);
  await host.bus.idle();
  stopWatching();
  return editions;
}
