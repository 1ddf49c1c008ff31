import {
  EVENT_FORMAT_VERSION,
  EVENT_NAMES,
  type EventName,
  envelopeSchema,
  eventSchemas,
  topicOf,
} from '@regdata/domain';
import { stringify } from 'yaml';
import * as z from 'zod';

function messageOf(name: EventName): object {
  const event = envelopeSchema.extend({ type: z.literal(topicOf(name)), data: eventSchemas[name] });
  // As input, which allows other fields: a later release may add some.
  const payload = z.toJSONSchema(event, { target: 'draft-7', io: 'input' });
  delete payload.$schema;
  return { name: topicOf(name), summary: eventSchemas[name].description, payload };
}

/** The text of `docs/asyncapi.yaml`. */
export function asyncApi(): string {
  const byEvent = (describe: (name: EventName) => object): object =>
    Object.fromEntries(EVENT_NAMES.map((name) => [name, describe(name)]));
  const document = {
    asyncapi: '3.0.0',
    info: {
      title: 'RegData events',
      version: String(EVENT_FORMAT_VERSION),
      description:
        'CloudEvents 1.0 in structured JSON, on Kafka. Delivery is at least once. With REGDATA_KAFKA_PREFIX, each address has that prefix.',
    },
    defaultContentType: 'application/cloudevents+json',
    channels: byEvent((name) => ({ address: topicOf(name), messages: { event: messageOf(name) } })),
    operations: byEvent((name) => ({ action: 'send', channel: { $ref: `#/channels/${name}` } })),
  };
  return `# Written by "npm run asyncapi" from the schemas in libs/domain.\n${stringify(document, { aliasDuplicateObjects: false, lineWidth: 0 })}`;
}
