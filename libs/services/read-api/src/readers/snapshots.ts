import { Inject, Injectable } from '@nestjs/common';
import type { Publication } from '@regdata/domain';
import { YearIndexes } from '@regdata/publications';
import {
  AggregateReader,
  AssemblyReader,
  EditionReader,
  MeasurementReader,
  ModelReader,
  RelevanceReader,
  SplitReader,
} from '@regdata/repositories';
import { LRUCache } from 'lru-cache';
import { OpenSnapshot } from './open-snapshot.js';
import { PublishedYear } from './published-year.js';
import { type Snapshot, SnapshotLog } from './snapshot-log.js';

/**
 * How many snapshots are cached: the latest, and one that a client is still paging through or has cited. They share
 * the years that they have in common.
 */
const SNAPSHOTS_HELD = 2;

/** Opens snapshots of the dataset, and keeps the last ones in memory. */
@Injectable()
export class Snapshots {
  private readonly held = new LRUCache<string, OpenSnapshot>({ max: SNAPSHOTS_HELD });
  /** Snapshots are loaded one at a time, because each can take hundreds of MB. */
  private opening: Promise<unknown> = Promise.resolve();

  constructor(
    @Inject(SnapshotLog) private readonly log: SnapshotLog,
    @Inject(YearIndexes) private readonly indexes: YearIndexes,
    @Inject(EditionReader) private readonly editions: EditionReader,
    @Inject(ModelReader) private readonly models: ModelReader,
    @Inject(AggregateReader) private readonly aggregates: AggregateReader,
    @Inject(AssemblyReader) private readonly assemblies: AssemblyReader,
    @Inject(MeasurementReader) private readonly measurements: MeasurementReader,
    @Inject(RelevanceReader) private readonly relevance: RelevanceReader,
    @Inject(SplitReader) private readonly splits: SplitReader,
  ) {}

  /** Opens the given revision, or the latest if none is given. */
  async open(revision?: string): Promise<OpenSnapshot> {
    const snapshot = await this.log.at(revision);
    const held = this.held.get(snapshot.revision);
    if (held) return held;
    const opened = this.opening.then(() => this.held.get(snapshot.revision) ?? this.load(snapshot));
    this.opening = opened.then(
      () => undefined,
      () => undefined,
    );
    return opened;
  }

  private async load({ revision, publications }: Snapshot): Promise<OpenSnapshot> {
    if (this.held.size === SNAPSHOTS_HELD) this.held.pop();
    const known = [...this.held.values()].flatMap(({ years }) => years);
    const years: PublishedYear[] = [];
    for (const publication of publications) {
      const held = known.find((year) => year.publication.editionId === publication.editionId);
      years.push(held ?? (await this.loadYear(publication, [...known, ...years])));
    }
    const snapshot = new OpenSnapshot(revision, years);
    this.held.set(revision, snapshot);
    return snapshot;
  }

  private async loadYear(publication: Publication, others: readonly PublishedYear[]): Promise<PublishedYear> {
    const edition = await this.editions.get(publication.editionId);
    const model =
      others.find((other) => other.edition.modelId === edition.modelId)?.model ??
      (await this.models.summaryOf(edition));
    const index = await this.indexes.open(edition, publication.revision, model?.industries.length ?? 0);
    const { coverage } = await this.aggregates.get(edition.id);
    const { assemblies, measurements, relevance, splits } = this;
    return new PublishedYear(
      { assemblies, measurements, relevance, splits },
      publication,
      edition,
      model,
      index,
      coverage,
    );
  }
}
