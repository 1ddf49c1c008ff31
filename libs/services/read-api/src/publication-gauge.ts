import { Inject, Module } from '@nestjs/common';
import { Metrics, withDeadline } from '@regdata/cluster';
import { PublicationReader } from '@regdata/repositories';

/** This is a module of its own because `regdata serve` hosts the read API without metrics. */
@Module({})
export class PublicationGaugeModule {
  constructor(@Inject(PublicationReader) publications: PublicationReader, @Inject(Metrics) metrics: Metrics) {
    metrics.gauge(
      'last_publication_timestamp_seconds',
      'When a year was last announced; 0 if none has been',
      [],
      withDeadline(async () => {
        const times = (await publications.lastAnnouncementTimes()).map((time) => Date.parse(time) / 1000);
        return [[Math.max(0, ...times)] as const];
      }),
    );
  }
}
