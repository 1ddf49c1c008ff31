import { Inject, Injectable } from '@nestjs/common';
import {
  type CurrentEdition,
  type Edition,
  type OmbBureau,
  type Source,
  type Volume,
  volumesIdOf,
} from '@regdata/domain';
import { EditionReader } from '@regdata/repositories';
import { ResultStore } from '@regdata/storage';

@Injectable()
export class EditionRepository extends EditionReader {
  constructor(@Inject(ResultStore) store: ResultStore) {
    super(store);
  }

  saveOmbList(ombId: string, source: Source, bureaus: readonly OmbBureau[]): Promise<void> {
    return this.store.put('ombLists', ombId, { source, bureaus });
  }

  hasOmbList(ombId: string): Promise<boolean> {
    return this.store.hasAll('ombLists', [ombId]);
  }

  saveVolumeLists(lists: readonly (readonly Volume[])[]): Promise<void> {
    return this.store.putMany(
      'volumeLists',
      lists.map((volumes) => [volumesIdOf(volumes), volumes]),
    );
  }

  /**
   * Stores the edition and makes it its year's current one. `lenderYears` are the other years whose volumes it waits
   * for.
   */
  async makeCurrent(edition: Edition, lenderYears: readonly number[]): Promise<void> {
    const { id: editionId, year, modelId } = edition;
    await this.store.put('editions', editionId, edition);
    await this.store.put('currentEditions', String(year), { year, editionId, modelId, lenderYears });
  }

  async unsealedYears(years: readonly number[]): Promise<number[]> {
    return (await this.store.missing('currentEditions', years.map(String))).map(Number);
  }

  /** The current editions whose `edition.sealed` may not have been sent. */
  async unannounced(): Promise<CurrentEdition[]> {
    const current = await this.listCurrent();
    const sent = await this.store.findMany(
      'sealedYears',
      current.map(({ year }) => String(year)),
    );
    return current.filter(({ editionId }, at) => sent[at]?.editionId !== editionId);
  }

  markAnnounced(year: number, editionId: string): Promise<void> {
    return this.store.put('sealedYears', String(year), { editionId });
  }
}
