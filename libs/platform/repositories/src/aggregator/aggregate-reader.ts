import type { YearAggregate } from '@regdata/domain';
import type { ResultStore } from '@regdata/storage';

/** Each edition's totals, by edition id. */
export class AggregateReader {
  constructor(protected readonly store: ResultStore) {}

  find(editionId: string): Promise<YearAggregate | undefined> {
    return this.store.find('aggregates', editionId);
  }

  get(editionId: string): Promise<YearAggregate> {
    return this.store.get('aggregates', editionId);
  }

  getMany(editionIds: readonly string[]): Promise<YearAggregate[]> {
    return this.store.getMany('aggregates', editionIds);
  }

  has(editionId: string): Promise<boolean> {
    return this.store.hasAll('aggregates', [editionId]);
  }
}
