import type { CurrentEdition, Edition, Volume } from '@regdata/domain';
import type { Collections, ResultStore } from '@regdata/storage';

/** Sealed editions, and the lists that they name by id. */
export class EditionReader {
  constructor(protected readonly store: ResultStore) {}

  get(editionId: string): Promise<Edition> {
    return this.store.get('editions', editionId);
  }

  getMany(editionIds: readonly string[]): Promise<Edition[]> {
    return this.store.getMany('editions', editionIds);
  }

  unknownIds(editionIds: readonly string[]): Promise<string[]> {
    return this.store.missing('editions', editionIds);
  }

  /** The current edition of each year, in order of year. */
  listCurrent(): Promise<CurrentEdition[]> {
    return this.store.list('currentEditions');
  }

  /** Events of an edition that has been replaced can arrive late, so handlers check this first. */
  async isCurrent({ year, editionId }: { year: number; editionId: string }): Promise<boolean> {
    return (await this.store.find('currentEditions', String(year)))?.editionId === editionId;
  }

  volumeLists(listIds: readonly string[]): Promise<(readonly Volume[])[]> {
    return this.store.getMany('volumeLists', listIds);
  }

  /** The titles of the eCFR that the last of these editions is compared with. */
  async ecfrOf(editions: readonly Edition[]): Promise<readonly Volume[]> {
    const ecfrId = editions.at(-1)?.smoothing?.ecfrId;
    return ecfrId ? this.store.get('volumeLists', ecfrId) : [];
  }

  async ombListOf({ ombId }: Edition): Promise<Collections['ombLists'] | null> {
    return ombId === null ? null : this.store.get('ombLists', ombId);
  }
}
