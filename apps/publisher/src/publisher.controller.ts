import { Controller, Inject } from '@nestjs/common';
import {
  type EventData,
  type Publication,
  type PublishedFile,
  announcementKey,
  sequenceOf,
} from '@regdata/domain';
import { OnEvent, Outbox } from '@regdata/messaging';
import { PUBLIC_URL, Progress } from '@regdata/service-kit';
import { ResultStore, isCurrentEdition } from '@regdata/storage';
import { announcementOf } from './announcement.js';
import { YearFiles } from './year-files.js';
import { YearIndexes } from './year-indexes.js';

type Aggregated = EventData<'year.aggregated'>;

@Controller()
export class PublisherController {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(YearFiles) private readonly files: YearFiles,
    @Inject(YearIndexes) private readonly indexes: YearIndexes,
    @Inject(Outbox) private readonly outbox: Outbox,
    @Inject(Progress) private readonly progress: Progress,
    @Inject(PUBLIC_URL) private readonly publicUrl: string | null,
  ) {}

  /** Files first, then the record that makes them current, then the event. */
  @OnEvent('year.aggregated')
  async onYearAggregated(event: Aggregated): Promise<void> {
    const year = String(event.year);
    const published = await this.results.find('publications', year);
    // A crash may have left the last publication unannounced, and subscribers must hear of it before the next.
    await this.announce(published);
    if (published?.editionId === event.editionId && published.revision === event.revision) return;
    if (!(await isCurrentEdition(this.results, event))) return;
    const files = (await this.results.find('revisions', event.revision))?.files ?? (await this.write(event));
    // Writing can take minutes, in which the year may have been sealed again.
    if (!(await isCurrentEdition(this.results, event))) return;
    const earlier = await this.results.find('publications', year);
    const publication = await this.following(earlier, event, files);
    if (publication.revision !== earlier?.revision) {
      const key = announcementKey(event.year, sequenceOf(publication));
      await this.results.put('announcements', key, { publication, time: new Date().toISOString() });
    }
    await this.results.put('publications', year, publication);
    await this.announce(publication);
  }

  private async write({ year, editionId, revision }: Aggregated): Promise<readonly PublishedFile[]> {
    const aggregate = await this.results.get('aggregates', editionId);
    if (aggregate.revision !== revision)
      throw new Error(`The edition's revision is ${aggregate.revision}, not ${revision}`);
    const edition = await this.results.get('editions', editionId);
    const files = await this.files.write(edition, aggregate, await this.indexes.write(edition, revision));
    await this.results.put('revisions', revision, { year, files });
    this.progress.tally?.({
      parts: aggregate.totals.parts,
      bytes: files.reduce((sum, { bytes }) => sum + bytes, 0),
    });
    return files;
  }

  private async following(
    earlier: Publication | undefined,
    event: Aggregated,
    files: readonly PublishedFile[],
  ): Promise<Publication> {
    if (earlier?.revision === event.revision) return { ...earlier, editionId: event.editionId };
    const { totals, repairedParts, coverage } = await this.results.get('aggregates', event.editionId);
    return {
      ...event,
      previousRevision: earlier?.revision ?? null,
      sequence: earlier ? sequenceOf(earlier) + 1 : 1,
      totals,
      repairedParts,
      complete: !coverage.some(({ status }) => status === 'unread' || status === 'missing'),
      files,
    };
  }

  /** Once, unless the service dies between sending the event and noting that it did. */
  private async announce(publication: Publication | undefined): Promise<void> {
    if (!publication) return;
    const { year } = publication;
    const sequence = sequenceOf(publication);
    if ((await this.results.find('announcedYears', String(year)))?.sequence === sequence) return;
    await this.outbox.emit('year.published', announcementOf(publication, this.publicUrl));
    await this.results.put('announcedYears', String(year), {
      year,
      sequence,
      time: new Date().toISOString(),
    });
  }
}
