import { Inject, Injectable } from '@nestjs/common';
import { READER_VERSION, type Volume, derivedId, volumeIdOf } from '@regdata/domain';
import { VolumeReader } from '@regdata/repositories';
import { ResultStore } from '@regdata/storage';

/** An unchanged file on disk, with the year and title that it was supplied under, if any. */
interface StampedFile {
  readonly stamp: string;
  readonly name: string;
  readonly year: number | undefined;
  readonly title: number | undefined;
}

function knownFileKey({ stamp, name, year, title }: StampedFile): string {
  return derivedId('known file', [stamp, name, year, title, READER_VERSION]);
}

@Injectable()
export class VolumeRepository extends VolumeReader {
  constructor(@Inject(ResultStore) store: ResultStore) {
    super(store);
  }

  save(volume: Volume): Promise<void> {
    return this.store.put('volumes', volumeIdOf(volume), volume);
  }

  findKnownFile(file: StampedFile): Promise<Volume | undefined> {
    return this.store.find('knownFiles', knownFileKey(file));
  }

  saveKnownFile(file: StampedFile, volume: Volume): Promise<void> {
    return this.store.put('knownFiles', knownFileKey(file), volume);
  }
}
