import { closeSync, existsSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { BlobContent, ByteRange } from './blob-store.js';
import { FolderBlobStore } from './folder-blob-store.js';
import { readInto } from './buffer-pool.js';

/**
 * A `FolderBlobStore` with synchronous I/O, for worker threads. A worker has nothing else to do while it waits, and
 * each asynchronous call would wake another thread.
 */
export class BlockingBlobStore extends FolderBlobStore {
  override async put(key: string, content: BlobContent): Promise<void> {
    const [path, unfinished] = [this.pathOf(key), this.newUnfinishedPath()];
    for (const file of [path, unfinished])
      if (!existsSync(dirname(file))) mkdirSync(dirname(file), { recursive: true });
    try {
      await writeBlocking(unfinished, content);
      renameSync(unfinished, path);
    } catch (error) {
      rmSync(unfinished, { force: true });
      throw error;
    }
  }

  override async *read(key: string, range?: ByteRange, buffer?: Buffer): AsyncGenerator<Uint8Array> {
    const bytes = buffer && readInto(buffer, this.pathOf(key), range);
    if (bytes) yield bytes;
    else yield* super.read(key, range);
  }
}

export async function writeBlocking(path: string, content: BlobContent): Promise<void> {
  const file = openSync(path, 'w');
  try {
    for await (const chunk of content) writeFileSync(file, chunk);
  } finally {
    closeSync(file);
  }
}
