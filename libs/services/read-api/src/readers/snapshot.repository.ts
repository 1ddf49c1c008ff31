import { Inject, Injectable } from '@nestjs/common';
import type { Publication } from '@regdata/domain';
import { ResultStore } from '@regdata/storage';

/** Stores the years in each snapshot, by the revision of the whole dataset. */
@Injectable()
export class SnapshotRepository {
  constructor(@Inject(ResultStore) private readonly store: ResultStore) {}

  find(revision: string): Promise<readonly Publication[] | undefined> {
    return this.store.find('releases', revision);
  }

  has(revision: string): Promise<boolean> {
    return this.store.hasAll('releases', [revision]);
  }

  /** Only a store folder that may not be written is served without this record. Any other failure is an error. */
  async save(revision: string, publications: readonly Publication[]): Promise<void> {
    try {
      await this.store.put('releases', revision, publications);
    } catch (error) {
      if (!String((error as { code?: unknown }).code).startsWith('SQLITE_READONLY')) throw error;
    }
  }
}
