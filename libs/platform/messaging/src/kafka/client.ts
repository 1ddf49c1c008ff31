import { createRequire } from 'node:module';
import type { ConnectionOptions } from 'node:tls';
import kafkajs, { type Kafka, type SASLOptions } from 'kafkajs';

export interface KafkaSettings {
  readonly brokers: readonly string[];
  /** Goes before the name of every topic and group, so that installations can share brokers. */
  readonly prefix: string;
  /** The number of partitions of each topic whose work is shared among replicas. */
  readonly partitions: number;
  /** The broker's default when absent. */
  readonly replicationFactor?: number | undefined;
  readonly sessionMs: number;
  readonly timeoutMs: number;
  readonly tls?: Pick<ConnectionOptions, 'ca' | 'cert' | 'key'> | undefined;
  readonly sasl?:
    | {
        readonly mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512';
        readonly username: string;
        readonly password: string;
      }
    | undefined;
}

/** Called with a connection problem that is already being retried. */
export type Warn = (problem: string) => void;

export function createClient(settings: KafkaSettings, clientId: string, retries: number, warn: Warn): Kafka {
  return new kafkajs.Kafka({
    clientId,
    brokers: [...settings.brokers],
    ssl: settings.tls ?? false,
    ...(settings.sasl && { sasl: settings.sasl as SASLOptions }),
    connectionTimeout: Math.min(settings.timeoutMs, 10_000),
    requestTimeout: settings.timeoutMs,
    retry: { retries, initialRetryTime: 200, maxRetryTime: 2000 },
    logLevel: kafkajs.logLevel.WARN,
    logCreator:
      () =>
      ({ log }) =>
        warn([log.message, log['error']].filter((text) => typeof text === 'string').join(': ')),
  });
}

interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests: (this: RequestQueue) => void;
}

// In kafkajs 2.2.4 each connection polls its queue every millisecond even when it is empty (its issue 1704).
// Whatever adds a request to the queue calls this method again, so an empty queue needs no timer.
const { prototype } = createRequire(import.meta.url)('kafkajs/src/network/requestQueue') as {
  prototype: RequestQueue;
};
const schedule = prototype.scheduleCheckPendingRequests;
prototype.scheduleCheckPendingRequests = function () {
  if (this.pending.length > 0) schedule.call(this);
};
