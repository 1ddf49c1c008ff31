import type { Task } from '@regdata/service-kit';
import { Checksum, withBuffer, writeBlocking } from '@regdata/storage';
import { type Pieces, joinPieces } from './join-years.js';

/** A chunk of this size stays in the processor's cache while it is hashed and written. */
const CHUNK_BYTES = 1 << 19;

/** Writes one file of a dataset to disk. It is a task, so that several threads can hash and write files in parallel. */
export const writeJoinedFile: Task<{ path: string; pieces: Pieces }, { bytes: number; sha256: string }> = {
  name: 'write-joined-file',
  canQueueOnBusyThread: true,
  run: ({ path, pieces }, blobs) =>
    withBuffer(async (buffer) => {
      const content = joinPieces(pieces, {
        async *yearFile(_publication, { key, bytes }, offset) {
          for (let at = offset; at < bytes; at += CHUNK_BYTES)
            yield* blobs.read(key, { offset: at, length: CHUNK_BYTES }, buffer);
        },
      });
      const checksum = new Checksum();
      await writeBlocking(path, checksum.through(content));
      return checksum.result();
    }),
};
