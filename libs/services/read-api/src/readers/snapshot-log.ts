import { Inject, Injectable } from '@nestjs/common';
import { ParameterError, type Publication, sha256 } from '@regdata/domain';
import { PublicationReader } from '@regdata/repositories';
import { SnapshotRepository } from './snapshot.repository.js';

/**
 * How long the latest snapshot is cached. Another process publishes, so the store must be polled, but a busy server
 * should not query it for every request.
 */
const FRESH_MS = 200;

/** The dataset at one moment: some years, each at one revision. */
export interface Snapshot {
  readonly revision: string;
  readonly publications: readonly Publication[];
}

/** Looks up what is published now, and what was published at any revision that a client has been given. */
@Injectable()
export class SnapshotLog {
  private asked: { at: number; answer: Promise<Snapshot> } | undefined;
  private readonly noted = new Map<string, readonly Publication[]>();

  constructor(
    @Inject(SnapshotRepository) private readonly repository: SnapshotRepository,
    @Inject(PublicationReader) private readonly publications: PublicationReader,
  ) {}

  latest(): Promise<Snapshot> {
    if (!this.asked || performance.now() - this.asked.at > FRESH_MS) {
      const answer = this.publications.list().then((publications) => this.record(publications));
      const asked = (this.asked = { at: Infinity, answer });
      answer.then(
        () => (asked.at = performance.now()),
        () => (this.asked = undefined),
      );
    }
    return this.asked.answer;
  }

  async at(revision: string | undefined): Promise<Snapshot> {
    if (revision === undefined) return this.latest();
    const publications = this.noted.get(revision) ?? (await this.repository.find(revision));
    if (publications) return { revision, publications };
    const latest = await this.latest();
    if (latest.revision === revision) return latest;
    throw new ParameterError('revision', 'The dataset never had this revision', true);
  }

  /** Stores a snapshot before any client sees its revision, so that every replica can serve that revision for ever. */
  async record(publications: readonly Publication[]): Promise<Snapshot> {
    const revision = sha256(publications.map(({ editionId, revision }) => `${editionId} ${revision}`).join());
    if (!this.noted.has(revision)) {
      if (!(await this.repository.has(revision))) await this.repository.save(revision, publications);
      this.noted.set(revision, publications);
    }
    return { revision, publications };
  }
}
