import { Inject, Module } from '@nestjs/common';
import { Metrics, promptly } from '@regdata/cluster';
import { ResultStore } from '@regdata/storage';

/** Apart from the read API, which `regdata serve` hosts with no metrics. */
@Module({})
export class PublicationGauge {
  constructor(@Inject(ResultStore) results: ResultStore, @Inject(Metrics) metrics: Metrics) {
    metrics.gauge(
      'last_publication_timestamp_seconds',
      'When a year was last announced; 0 if none has been',
      [],
      promptly(async () => {
        const times = (await results.list('announcedYears')).map(({ time }) => Date.parse(time) / 1000);
        return [[Math.max(0, ...times)] as const];
      }),
    );
  }
}
