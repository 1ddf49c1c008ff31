import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type BlobContent, BlobStore, type ByteRange, safeKey } from './blob-store.js';

const UNFINISHED = '.unfinished';
const CHUNK_BYTES = 1 << 19;
/** A range of up to this size is read as one chunk, so that the caller need not concatenate. */
const ONE_READ_BYTES = 8 << 20;

export class FolderBlobStore extends BlobStore {
  constructor(readonly folder: string) {
    super();
  }

  async put(key: string, content: BlobContent): Promise<void> {
    const path = this.pathOf(key);
    const unfinished = this.newUnfinishedPath();
    await Promise.all([path, unfinished].map((file) => mkdir(dirname(file), { recursive: true })));
    try {
      await writeFile(unfinished, content);
      await rename(unfinished, path);
    } catch (error) {
      await rm(unfinished, { force: true });
      throw error;
    }
  }

  async *read(
    key: string,
    { offset, length = Infinity }: ByteRange = { offset: 0 },
  ): AsyncGenerator<Uint8Array> {
    if (length > 0)
      yield* createReadStream(this.pathOf(key), {
        start: offset,
        end: offset + length - 1,
        highWaterMark: length <= ONE_READ_BYTES ? length : CHUNK_BYTES,
      });
  }

  async has(key: string): Promise<boolean> {
    try {
      return (await stat(this.pathOf(key))).isFile();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return false;
      throw error;
    }
  }

  /** Removes the temporary files that a killed process left. Call it only while nothing else is writing. */
  async sweep(): Promise<void> {
    await rm(join(this.folder, UNFINISHED), { recursive: true, force: true });
  }

  protected newUnfinishedPath(): string {
    return join(this.folder, UNFINISHED, randomUUID());
  }

  protected pathOf(key: string): string {
    return join(this.folder, safeKey(key));
  }
}
