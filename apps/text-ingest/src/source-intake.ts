import { Inject, Injectable } from '@nestjs/common';
import { InputError, type Source, blobKeys } from '@regdata/domain';
import { BlobStore, Checksum, checksumOf } from '@regdata/storage';

/** A file that someone supplies. It can be opened more than once. */
export interface SuppliedFile {
  readonly name: string;
  open(): AsyncIterable<Uint8Array>;
  /** Saves a reading, where the supplier has measured the file already. */
  readonly checksum?: { readonly sha256: string; readonly bytes: number };
}

/** Keeps supplied files, unchanged, under their checksum. */
@Injectable()
export class SourceIntake {
  constructor(@Inject(BlobStore) private readonly blobs: BlobStore) {}

  async store(file: SuppliedFile): Promise<Source> {
    const { sha256: id, bytes } = file.checksum ?? (await checksumOf(file.open()));
    if (!(await this.blobs.has(blobKeys.source(id))))
      await this.blobs.put(blobKeys.source(id), unchanged(file, id));
    return { id, name: file.name, bytes };
  }
}

/** A file that is still being downloaded must not be stored under the checksum of its earlier self. */
async function* unchanged(file: SuppliedFile, id: string): AsyncGenerator<Uint8Array> {
  const checksum = new Checksum();
  yield* checksum.through(file.open());
  if (checksum.result().sha256 !== id) throw new InputError('it changed while it was being read');
}
