import { Inject, Injectable } from '@nestjs/common';
import { InputError, type Source, blobKeys } from '@regdata/domain';
import { BlobStore, type ByteRange, Checksum } from '@regdata/storage';

const MOST_HELD_BYTES = 16 << 20;

/** Where a file lies in an archive, and what the archive says that it unpacks to. */
export interface Deflated extends Required<ByteRange> {
  readonly archive: string;
  readonly bytes: number;
  readonly crc32: number;
}

/** A file that someone supplies. It can be opened more than once. */
export interface SuppliedFile {
  readonly name: string;
  open(): AsyncIterable<Uint8Array>;
  /** Set for a file of its own on disk, which another thread can open. */
  readonly path?: string;
  /** Set for one that is deflated in an archive on disk, which another thread can unpack. */
  readonly deflated?: Deflated | undefined;
  /** Saves a reading, where the supplier has measured the file already. */
  readonly checksum?: { readonly sha256: string; readonly bytes: number };
  /** The same only for the same file, unchanged, so that a volume that is known by it need not be read. */
  readonly stamp?: string | undefined;
}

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

/** With the content, where that is small enough to hold, so that it is read and hashed only once. */
async function measure(
  file: SuppliedFile,
): Promise<{ sha256: string; bytes: number; content: Uint8Array[] | null }> {
  const checksum = new Checksum();
  let content: Uint8Array[] | null = [];
  let bytes = 0;
  for await (const chunk of checksum.through(file.open())) {
    if ((bytes += chunk.length) > MOST_HELD_BYTES) content = null;
    content?.push(chunk);
  }
  return { ...checksum.result(), content };
}

/** A file that is still being downloaded must not be stored under the checksum of its earlier self. */
async function* unchanged(file: SuppliedFile, id: string): AsyncGenerator<Uint8Array> {
  const checksum = new Checksum();
  yield* checksum.through(file.open());
  if (checksum.result().sha256 !== id) throw new InputError('it changed while it was being read');
}
