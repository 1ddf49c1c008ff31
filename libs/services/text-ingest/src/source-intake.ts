import { Inject, Injectable } from '@nestjs/common';
import { InputError, type Source } from '@regdata/domain';
import type { SuppliedFile } from '@regdata/input-files';
import { BlobStore, Checksum, blobKeys } from '@regdata/storage';

const MAX_HELD_BYTES = 16 << 20;

/** Keeps supplied files, unchanged, under their checksum. */
@Injectable()
export class SourceIntake {
  constructor(@Inject(BlobStore) private readonly blobs: BlobStore) {}

  async store(file: SuppliedFile): Promise<Source> {
    const {
      sha256: id,
      bytes,
      content,
    } = file.checksum ? { ...file.checksum, content: null } : await measure(file);
    if (!(await this.blobs.has(blobKeys.source(id))))
      await this.blobs.put(blobKeys.source(id), content ?? unchanged(file, id));
    return { id, name: file.name, bytes };
  }
}

/**
 * Hashes a file. It also returns the content if that is small enough to hold, so that it is read and hashed only
 * once.
 */
async function measure(
  file: SuppliedFile,
): Promise<{ sha256: string; bytes: number; content: Uint8Array[] | null }> {
  const checksum = new Checksum();
  let content: Uint8Array[] | null = [];
  let bytes = 0;
  for await (const chunk of checksum.through(file.open())) {
    if ((bytes += chunk.length) > MAX_HELD_BYTES) content = null;
    content?.push(chunk);
  }
  return { ...checksum.result(), content };
}

/**
 * Streams a file, and throws if it no longer has the checksum `id`. A file that is still being downloaded must not be
 * stored under an outdated checksum.
 */
async function* unchanged(file: SuppliedFile, id: string): AsyncGenerator<Uint8Array> {
  const checksum = new Checksum();
  yield* checksum.through(file.open());
  if (checksum.result().sha256 !== id) throw new InputError('it changed while it was being read');
}
