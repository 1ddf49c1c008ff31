import type { WorkDone } from '@regdata/service-kit';
import { Counter, Gauge, Histogram, Registry, collectDefaultMetrics } from 'prom-client';

/**
 * prom-client's gauges whose names end in `_total`, which promtool rejects. Each has an equivalent labelled by type.
 */
const MISNAMED = ['handles', 'requests', 'resources'].map((kind) => `nodejs_active_${kind}_total`);
/** The histogram's buckets. They range from a duplicate event whose result is already stored to a training. */
const HANDLER_SECONDS = [0.01, 0.05, 0.25, 1, 2.5, 5, 15, 60, 300, 1800, 7200];

export type Reading = readonly [value: number, labels?: Record<string, string>];

export class Metrics {
  readonly registry = new Registry();
  readonly events = this.counter('events', 'Messages settled, by topic and outcome', 'topic', 'outcome');
  readonly retries = this.counter('retries', 'Failed attempts that will be made again', 'topic', 'reason');
  readonly deadLetters = this.counter('dead_letters', 'Messages given up on', 'topic');
  readonly requests = this.counter('http_requests', 'Requests to the API', 'method', 'route', 'status');
  readonly handlerSeconds = new Histogram({
    name: 'regdata_handler_duration_seconds',
    help: 'Time of each attempt to handle an event',
    labelNames: ['topic'],
    buckets: HANDLER_SECONDS,
    registers: [this.registry],
  });
  private readonly parts = this.counter(
    'processed_parts',
    'Parts split, counted, scored, summed or published',
  );
  private readonly bytes = this.counter(
    'processed_bytes',
    'Bytes of text worked on, or of files taken in or written',
  );

  constructor(service: string) {
    // The label is not `service`, because the Prometheus operator sets that to the name of the Kubernetes Service.
    this.registry.setDefaultLabels({ component: service });
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 100 });
    for (const name of MISNAMED) this.registry.removeSingleMetric(name);
  }

  /** Initialises a topic's series to zero. Without a zero sample, PromQL's `increase` misses the first dead letter. */
  initialise(topic: string): void {
    for (const outcome of ['handled', 'dead_lettered']) this.events.inc({ topic, outcome }, 0);
    for (const reason of ['error', 'outage']) this.retries.inc({ topic, reason }, 0);
    this.deadLetters.inc({ topic }, 0);
    this.handlerSeconds.zero({ topic });
  }

  tally({ parts, bytes }: WorkDone): void {
    this.parts.inc(parts);
    this.bytes.inc(bytes);
  }

  /**
   * Adds a gauge that is read at each scrape. With no readings it is omitted, so that unknown does not look like
   * zero.
   */
  gauge(
    name: string,
    help: string,
    labelNames: readonly string[],
    read: () => Promise<readonly Reading[] | undefined> | readonly Reading[],
  ): void {
    const gauge: Gauge = new Gauge({
      name: `regdata_${name}`,
      help,
      labelNames,
      registers: [this.registry],
      async collect() {
        const readings = await read();
        gauge.reset();
        gauge.remove({});
        for (const [value, labels = {}] of readings ?? []) gauge.set(labels, value);
      },
    });
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `regdata_${name}_total`, help, labelNames, registers: [this.registry] });
  }
}
