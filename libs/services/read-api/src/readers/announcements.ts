import { Inject, Injectable } from '@nestjs/common';
import { type CloudEvent, compareText, createEvent, sequenceOf } from '@regdata/domain';
import { announcementOf } from '@regdata/publications';
import type { EventCursor } from '@regdata/query';
import { PublicationReader } from '@regdata/repositories';
import { SnapshotLog } from './snapshot-log.js';

/** The events of `year.published`, read from the store, so that they need no Kafka. */
@Injectable()
export class Announcements {
  constructor(
    @Inject(SnapshotLog) private readonly log: SnapshotLog,
    @Inject(PublicationReader) private readonly publications: PublicationReader,
  ) {}

  async cursorNow(): Promise<EventCursor> {
    const { publications } = await this.log.latest();
    return new Map(publications.map((publication) => [publication.year, sequenceOf(publication)]));
  }

  /**
   * The events after `cursor`, oldest first. For a year published by an earlier release, only the last event is
   * known.
   */
  async after(
    cursor: EventCursor,
    publicUrl: string,
  ): Promise<{ year: number; sequence: number; event: CloudEvent }[]> {
    const news = [];
    for (const current of (await this.log.latest()).publications) {
      const { year } = current;
      const [seen, last] = [cursor.get(year) ?? 0, sequenceOf(current)];
      let earliest = '';
      for (let sequence = seen + 1; sequence <= last; sequence++) {
        const noted = await this.publications.findAnnouncement(year, sequence);
        const publication = noted?.publication ?? (sequence === last ? current : null);
        if (!publication) continue;
        const event = createEvent('publisher', 'year.published', announcementOf(publication, publicUrl));
        // Replicas' clocks can differ, but a year's events must stay in order.
        earliest = [earliest, noted?.time ?? ''].sort().at(-1)!;
        news.push({ year, sequence, order: earliest, event: { ...event, time: noted?.time ?? event.time } });
      }
    }
    return news.sort((a, b) => compareText(a.order, b.order));
  }
}
