import { Inject, Injectable } from '@nestjs/common';
import { ParameterError, type Publication, sha256 } from '@regdata/domain';
import { ResultStore } from '@regdata/storage';

/** Another process publishes, so the store must be asked. This keeps a busy server from asking for each request. */
const FRESH_MS = 200;

/** Some years, each at one revision. */
export interface Release {
  readonly revision: string;
  readonly publications: readonly Publication[];
}

/** Says what is published now, and what was at any revision that a client has been told of. */
@Injectable()
export class Publications {
  private asked: { at: number; answer: Promise<Release> } | undefined;
  private readonly noted = new Map<string, readonly Publication[]>();

  constructor(@Inject(ResultStore) private readonly results: ResultStore) {}

  latest(): Promise<Release> {
    if (!this.asked || performance.now() - this.asked.at > FRESH_MS) {
      const answer = this.results.list('publications').then((publications) => this.note(publications));
      const asked = (this.asked = { at: Infinity, answer });
      answer.then(
        () => (asked.at = performance.now()),
        () => (this.asked = undefined),
      );
    }
    return this.asked.answer;
  }

  async at(revision: string | undefined): Promise<Release> {
    if (revision === undefined) return this.latest();
    const publications = this.noted.get(revision) ?? (await this.results.find('releases', revision));
    if (publications) return { revision, publications };
    const latest = await this.latest();
    if (latest.revision === revision) return latest;
    throw new ParameterError('revision', 'The dataset never had this revision', true);
  }

  /** Stores what a revision stands for before anyone hears of it, so that every replica can serve it, for ever. */
  async note(publications: readonly Publication[]): Promise<Release> {
    const revision = sha256(publications.map(({ editionId, revision }) => `${editionId} ${revision}`).join());
    if (!this.noted.has(revision)) {
      if (!(await this.results.hasAll('releases', [revision])))
        // A store that cannot be written can still be read.
        await this.results.put('releases', revision, publications).catch(() => undefined);
      this.noted.set(revision, publications);
    }
    return { revision, publications };
  }
}
