import type { PublishedFile } from '@regdata/domain';
import type { Task } from '@regdata/service-kit';
import { type BlobStore, Checksum, withRoom, writeBlocking } from '@regdata/storage';

/** Small enough to stay in the processor's cache while it is hashed and written. */
const CHUNK_BYTES = 1 << 19;

export interface JoinedFile {
  readonly path: string;
  readonly head: string;
  /** Each from `offset` on. */
  readonly files: readonly PublishedFile[];
  readonly offset: number;
}

async function* contentOf(
  { head, files, offset }: JoinedFile,
  blobs: BlobStore,
  room: Buffer,
): AsyncGenerator<string | Uint8Array> {
  yield head;
  for (const { key, bytes } of files) {
    for (let at = offset; at < bytes; at += CHUNK_BYTES)
      yield* blobs.read(key, { offset: at, length: CHUNK_BYTES }, room);
  }
}

/** Writes a file of the dataset from the store's files of its years. */
export const writeJoinedFile: Task<JoinedFile, { bytes: number; sha256: string }> = {
  name: 'write-joined-file',
  isBrief: true,
  run: (file, blobs) =>
    withRoom(async (room) => {
      const checksum = new Checksum();
      await writeBlocking(file.path, checksum.through(contentOf(file, blobs, room)));
      return checksum.result();
    }),
};
