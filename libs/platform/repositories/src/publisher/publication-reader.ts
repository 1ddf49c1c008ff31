import type { Publication } from '@regdata/domain';
import type { Collections, ResultStore } from '@regdata/storage';

export function announcementKey(year: number, sequence: number): string {
  return `${year}-${sequence}`;
}

/** What is published for each year, and what subscribers have been told of it. */
export class PublicationReader {
  constructor(protected readonly store: ResultStore) {}

  /** The current publication of each year, in order of year. */
  list(): Promise<Publication[]> {
    return this.store.list('publications');
  }

  find(year: number): Promise<Publication | undefined> {
    return this.store.find('publications', String(year));
  }

  findMany(years: readonly number[]): Promise<(Publication | undefined)[]> {
    return this.store.findMany('publications', years.map(String));
  }

  /** The files of a year's revision, even if a later one has replaced it. */
  findRevision(revision: string): Promise<Collections['revisions'] | undefined> {
    return this.store.find('revisions', revision);
  }

  findAnnouncement(year: number, sequence: number): Promise<Collections['announcements'] | undefined> {
    return this.store.find('announcements', announcementKey(year, sequence));
  }

  /** The sequence number of the year's last `year.published` that was sent. */
  async lastAnnouncedSequence(year: number): Promise<number | undefined> {
    return (await this.store.find('announcedYears', String(year)))?.sequence;
  }

  /** When each year was last announced, in ISO 8601. */
  async lastAnnouncementTimes(): Promise<string[]> {
    return (await this.store.list('announcedYears')).map(({ time }) => time);
  }
}
