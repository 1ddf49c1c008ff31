import { Controller, Inject } from '@nestjs/common';
import type { EventData, Publication } from '@regdata/domain';
import { OnEvent, Outbox } from '@regdata/messaging';
import { ResultStore, isCurrentEdition } from '@regdata/storage';
import { YearFiles } from './year-files.js';

@Controller()
export class PublisherController {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(YearFiles) private readonly files: YearFiles,
    @Inject(Outbox) private readonly outbox: Outbox,
  ) {}

  /** Files first, then the record that makes them current, then the event. */
  @OnEvent('year.aggregated')
  async onYearAggregated(event: EventData<'year.aggregated'>): Promise<void> {
    if (!(await isCurrentEdition(this.results, event))) return;
    const earlier = await this.results.find('publications', String(event.year));
    const publication =
      earlier?.revision === event.revision
        ? { ...earlier, editionId: event.editionId }
        : await this.write(event, earlier);
    // Writing can take minutes, in which the year may have been sealed again.
    if (!(await isCurrentEdition(this.results, event))) return;
    await this.results.put('publications', String(event.year), publication);
    const { year, revision, previousRevision, complete, totals, files } = publication;
    await this.outbox.emit('year.published', { year, revision, previousRevision, complete, totals, files });
  }

  private async write(
    event: EventData<'year.aggregated'>,
    earlier: Publication | undefined,
  ): Promise<Publication> {
    const aggregate = await this.results.get('aggregates', event.editionId);
    return {
      ...event,
      previousRevision: earlier?.revision ?? null,
      totals: aggregate.totals,
      complete: !aggregate.coverage.some(({ status }) => status === 'unread' || status === 'missing'),
      files: await this.files.write(await this.results.get('editions', event.editionId), aggregate),
    };
  }
}
