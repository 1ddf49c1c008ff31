import { Inject, Injectable } from '@nestjs/common';
import type { Publication } from '@regdata/domain';
import { ResultStore, modelOf } from '@regdata/storage';
import { LRUCache } from 'lru-cache';
import { YearIndexes } from '../year-indexes.js';
import { OpenRelease } from './open-release.js';
import { Publications, type Release } from './publications.js';
import { PublishedYear } from './published-year.js';

/** The latest, and one that a client is still paging through or has cited. They share the years that they can. */
const RELEASES_HELD = 2;

@Injectable()
export class Releases {
  private readonly held = new LRUCache<string, OpenRelease>({ max: RELEASES_HELD });
  /** One at a time, as each can take hundreds of MB. */
  private opening: Promise<unknown> = Promise.resolve();

  constructor(
    @Inject(Publications) private readonly publications: Publications,
    @Inject(YearIndexes) private readonly indexes: YearIndexes,
    @Inject(ResultStore) private readonly results: ResultStore,
  ) {}

  /** The latest, if no revision is given. */
  async open(revision?: string): Promise<OpenRelease> {
    const release = await this.publications.at(revision);
    const held = this.held.get(release.revision);
    if (held) return held;
    const opened = this.opening.then(() => this.held.get(release.revision) ?? this.load(release));
    this.opening = opened.then(
      () => undefined,
      () => undefined,
    );
    return opened;
  }

  private async load({ revision, publications }: Release): Promise<OpenRelease> {
    if (this.held.size === RELEASES_HELD) this.held.pop();
    const known = [...this.held.values()].flatMap(({ years }) => years);
    const years: PublishedYear[] = [];
    for (const publication of publications) {
      const held = known.find((year) => year.publication.editionId === publication.editionId);
      years.push(held ?? (await this.loadYear(publication, [...known, ...years])));
    }
    const release = new OpenRelease(revision, years);
    this.held.set(revision, release);
    return release;
  }

  private async loadYear(publication: Publication, others: readonly PublishedYear[]): Promise<PublishedYear> {
    const edition = await this.results.get('editions', publication.editionId);
    const model =
      others.find((other) => other.edition.modelId === edition.modelId)?.model ??
      (await modelOf(this.results, edition));
    const index = await this.indexes.open(edition, publication.revision, model?.industries.length ?? 0);
    const { coverage } = await this.results.get('aggregates', edition.id);
    return new PublishedYear(this.results, publication, edition, model, index, coverage);
  }
}
