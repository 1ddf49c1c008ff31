import type { Volume } from '@regdata/domain';
import type { ResultStore } from '@regdata/storage';

/** The volumes that have been submitted, by volume id. */
export class VolumeReader {
  constructor(protected readonly store: ResultStore) {}

  list(): Promise<Volume[]> {
    return this.store.list('volumes');
  }

  find(volumeId: string): Promise<Volume | undefined> {
    return this.store.find('volumes', volumeId);
  }

  getMany(volumeIds: readonly string[]): Promise<Volume[]> {
    return this.store.getMany('volumes', volumeIds);
  }

  unknownIds(volumeIds: readonly string[]): Promise<string[]> {
    return this.store.missing('volumes', volumeIds);
  }
}
