import { createHash } from 'node:crypto';

export type BlobContent = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

export interface ByteRange {
  readonly offset: number;
  /** To the end when absent. */
  readonly length?: number;
}

/** The port for documents, models and datasets. */
export abstract class BlobStore {
  /**
   * All or nothing: a reader never sees part of a blob, even when `content` throws. It is done with each chunk before
   * it asks for the next, so they can all lie in the same memory.
   */
  abstract put(key: string, content: BlobContent): Promise<void>;
  /** Fails when there is no such blob. If the bytes fit into `buffer`, they may be given there, as one chunk. */
  abstract read(key: string, range?: ByteRange, buffer?: Buffer): AsyncIterable<Uint8Array>;
  abstract has(key: string): Promise<boolean>;
}

/** Returns a key that every adapter can keep as it is, and refuses any other. */
export function safeKey(key: string): string {
  if (!/^\w[\w.-]*(?:\/\w[\w.-]*)*$/.test(key))
    throw new RangeError(`Unsafe blob key ${JSON.stringify(key)}`);
  return key;
}

export function damagedBlob(key: string): Error {
  return new Error(`The store is damaged: ${key} does not match its checksum`);
}

export async function readAll(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return all.length === 1 && Buffer.isBuffer(all[0]) ? all[0] : Buffer.concat(all);
}

/** Measures content on its way somewhere else. */
export class Checksum {
  private readonly hash = createHash('sha256');
  private bytes = 0;

  async *through(...contents: BlobContent[]): AsyncGenerator<Uint8Array> {
    for (const content of contents) for await (const chunk of content) yield this.add(chunk);
  }

  add(chunk: Uint8Array | string): Uint8Array {
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    this.hash.update(bytes);
    this.bytes += bytes.length;
    return bytes;
  }

  result(): { bytes: number; sha256: string } {
    return { bytes: this.bytes, sha256: this.hash.copy().digest('hex') };
  }
}

export async function checksumOf(content: BlobContent): Promise<{ bytes: number; sha256: string }> {
  const checksum = new Checksum();
  for await (const chunk of content) checksum.add(chunk);
  return checksum.result();
}

/** Stores the contents end to end. */
export async function putWithChecksum(
  blobs: BlobStore,
  key: string,
  ...contents: BlobContent[]
): Promise<{ bytes: number; sha256: string }> {
  const checksum = new Checksum();
  await blobs.put(key, checksum.through(...contents));
  return checksum.result();
}
