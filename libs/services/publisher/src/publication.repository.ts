import { Inject, Injectable } from '@nestjs/common';
import { type Publication, type PublishedFile, sequenceOf } from '@regdata/domain';
import { PublicationReader, announcementKey } from '@regdata/repositories';
import { ResultStore } from '@regdata/storage';

@Injectable()
export class PublicationRepository extends PublicationReader {
  constructor(@Inject(ResultStore) store: ResultStore) {
    super(store);
  }

  saveRevision(revision: string, year: number, files: readonly PublishedFile[]): Promise<void> {
    return this.store.put('revisions', revision, { year, files });
  }

  /** Keeps the publication for subscribers who ask later what they missed. */
  addAnnouncement(publication: Publication): Promise<void> {
    const key = announcementKey(publication.year, sequenceOf(publication));
    return this.store.put('announcements', key, { publication, time: new Date().toISOString() });
  }

  makeCurrent(publication: Publication): Promise<void> {
    return this.store.put('publications', String(publication.year), publication);
  }

  markAnnounced(year: number, sequence: number): Promise<void> {
    return this.store.put('announcedYears', String(year), { year, sequence, time: new Date().toISOString() });
  }
}
