import { z } from 'zod';
import { VOLUME_FORMATS } from './edition.js';
import { derivedId } from './identity.js';

export const EVENT_FORMAT_VERSION = 1;

const id = z.string().regex(/^[0-9a-f]{64}$/);
const count = z.int().nonnegative();
const year = z.int().positive();
const editionEvent = z.object({ year, editionId: id });
const batchEvent = editionEvent.extend({ batchId: id });

/** Events carry keys, never text. */
export const eventSchemas = {
  'volume.ingested': z.object({
    year,
    sourceId: id,
    format: z.enum(VOLUME_FORMATS),
    title: z.int().positive(),
  }),
  'edition.sealed': editionEvent,
  'training.requested': z.object({ modelId: id }),
  'model.trained': z.object({ modelId: id }),
  'parts.ready': batchEvent,
  'parts.measured': batchEvent,
  'parts.classified': batchEvent.extend({ modelId: id }),
  'year.aggregated': editionEvent.extend({ revision: id }),
  'year.published': z.object({
    year,
    revision: id,
    previousRevision: id.nullable(),
    complete: z.boolean(),
    totals: z.object({ parts: count, words: count, restrictions: count }),
    files: z.array(z.object({ name: z.string(), key: z.string(), bytes: count, sha256: id })).readonly(),
  }),
};

export type EventName = keyof typeof eventSchemas;
export type EventData<Name extends EventName> = z.infer<(typeof eventSchemas)[Name]>;

const envelopeSchema = z.object({
  specversion: z.literal('1.0'),
  id: z.string().min(1),
  source: z.string().min(1),
  type: z.string(),
  time: z.iso.datetime(),
  datacontenttype: z.literal('application/json'),
  formatversion: z.literal(EVENT_FORMAT_VERSION),
  data: z.unknown(),
});

/** CloudEvents 1.0 in JSON. `type` is also the topic. */
export type CloudEvent = z.infer<typeof envelopeSchema>;

export function topicOf(name: EventName): string {
  return `regdata.${name}`;
}

export function createEvent<Name extends EventName>(
  service: string,
  name: Name,
  data: EventData<Name>,
): CloudEvent {
  return {
    specversion: '1.0',
    // The same fact keeps its id however often it is sent, so subscribers can drop repeats.
    id: derivedId(name, data),
    source: `/regdata/${service}`,
    type: topicOf(name),
    time: new Date().toISOString(),
    datacontenttype: 'application/json',
    formatversion: EVENT_FORMAT_VERSION,
    data,
  };
}

export function parseEvent(message: unknown): CloudEvent {
  const event = envelopeSchema.parse(message);
  const name = (Object.keys(eventSchemas) as EventName[]).find((known) => topicOf(known) === event.type);
  if (!name) throw new Error(`Unknown event type ${JSON.stringify(event.type)}`);
  return { ...event, data: eventSchemas[name].parse(event.data) };
}
