import { Inject, Injectable } from '@nestjs/common';
import { type EventData, type Publication, type PublishedFile, sequenceOf } from '@regdata/domain';
import { EventSender } from '@regdata/messaging';
import { YearIndexes, announcementOf } from '@regdata/publications';
import { AggregateReader, EditionReader } from '@regdata/repositories';
import { PUBLIC_URL, Progress } from '@regdata/service-kit';
import { PublicationRepository } from './publication.repository.js';
import { YearFiles } from './year-files.js';

type Aggregated = EventData<'year.aggregated'>;

/** Publishes each aggregated year, and tells subscribers of it. */
@Injectable()
export class PublisherService {
  constructor(
    @Inject(PublicationRepository) private readonly publications: PublicationRepository,
    @Inject(EditionReader) private readonly editions: EditionReader,
    @Inject(AggregateReader) private readonly aggregates: AggregateReader,
    @Inject(YearFiles) private readonly files: YearFiles,
    @Inject(YearIndexes) private readonly indexes: YearIndexes,
    @Inject(EventSender) private readonly events: EventSender,
    @Inject(Progress) private readonly progress: Progress,
    @Inject(PUBLIC_URL) private readonly publicUrl: string | null,
  ) {}

  /** The files are written first, then the record that makes them current, and the event is sent last. */
  async publish(event: Aggregated): Promise<void> {
    const published = await this.publications.find(event.year);
    // A crash may have left the last publication unannounced, and subscribers must hear of it before the next.
    await this.announce(published);
    if (published?.editionId === event.editionId && published.revision === event.revision) return;
    if (!(await this.editions.isCurrent(event))) return;
    const files = (await this.publications.findRevision(event.revision))?.files ?? (await this.write(event));
    // Writing can take minutes, in which the year may have been sealed again.
    if (!(await this.editions.isCurrent(event))) return;
    const earlier = await this.publications.find(event.year);
    const publication = await this.nextPublication(earlier, event, files);
    if (publication.revision !== earlier?.revision) await this.publications.addAnnouncement(publication);
    await this.publications.makeCurrent(publication);
    await this.announce(publication);
  }

  private async write({ year, editionId, revision }: Aggregated): Promise<readonly PublishedFile[]> {
    const aggregate = await this.aggregates.get(editionId);
    if (aggregate.revision !== revision)
      throw new Error(
        `The edition's stored revision is ${aggregate.revision}, but the event names ${revision}`,
      );
    const edition = await this.editions.get(editionId);
    const files = await this.files.write(edition, aggregate, await this.indexes.write(edition, revision));
    await this.publications.saveRevision(revision, year, files);
    this.progress.tally?.({
      parts: aggregate.totals.parts,
      bytes: files.reduce((sum, { bytes }) => sum + bytes, 0),
    });
    return files;
  }

  private async nextPublication(
    earlier: Publication | undefined,
    event: Aggregated,
    files: readonly PublishedFile[],
  ): Promise<Publication> {
    if (earlier?.revision === event.revision) return { ...earlier, editionId: event.editionId };
    const { totals, repairedParts, coverage } = await this.aggregates.get(event.editionId);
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

  /** A publication is announced once, unless the service dies between sending the event and recording that it did. */
  private async announce(publication: Publication | undefined): Promise<void> {
    if (!publication) return;
    const { year } = publication;
    const sequence = sequenceOf(publication);
    if ((await this.publications.lastAnnouncedSequence(year)) === sequence) return;
    await this.events.emit('year.published', announcementOf(publication, this.publicUrl));
    await this.publications.markAnnounced(year, sequence);
  }
}
