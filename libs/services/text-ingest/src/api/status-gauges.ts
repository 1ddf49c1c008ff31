import { Inject, Injectable } from '@nestjs/common';
import { Metrics, withDeadline } from '@regdata/cluster';
import { yearStatusSchema } from '@regdata/domain';

import { DeadLetterReader, StatusReader } from '@regdata/repositories';

/** Exports the state of the years and of the dead letters to Prometheus. */
@Injectable()
export class StatusGauges {
  constructor(
    @Inject(StatusReader) status: StatusReader,
    @Inject(DeadLetterReader) letters: DeadLetterReader,
    @Inject(Metrics) metrics: Metrics,
  ) {
    const years = withDeadline(() => status.years());
    metrics.gauge('years', 'Sealed years, by the state of their edition', ['state'], async () => {
      const all = await years();
      return (
        all &&
        yearStatusSchema.shape.state.options.map((state) => [
          all.filter((year) => year.state === state).length,
          { state },
        ])
      );
    });
    metrics.gauge(
      'open_dead_letters',
      'Dead letters that are neither replayed nor discarded',
      [],
      withDeadline(async () => [[(await letters.listOpen()).length] as const]),
    );
  }
}
