import { constants, crc32, inflateRawSync } from 'node:zlib';
import { identifyVolume } from '@regdata/cfr';
import { type Outcome, type Source, type Volume, outcomeOf, sha256 } from '@regdata/domain';
import { scanKindOf } from '@regdata/formats';
import type { Deflated } from '@regdata/input-files';
import type { Task } from '@regdata/service-kit';
import { type BlobStore, blobKeys, readInto, withBuffer } from '@regdata/storage';

interface VolumeOnDisk {
  /** A file's path, or its place in an archive. */
  readonly place: string | Deflated;
  readonly name: string;
  readonly year: number | undefined;
  readonly title: number | undefined;
}

/**
 * Identifies and stores a volume with a single read. Returns `null` for a scan, or if the file cannot be read into
 * one buffer.
 */
export const takeInVolume: Task<VolumeOnDisk, Outcome<Volume> | null> = {
  name: 'take-in-volume',
  canQueueOnBusyThread: true,
  run: ({ place, name, year, title }, blobs) =>
    withBuffer(async (buffer) => {
      const content = tryReading(buffer, place);
      if (!content || scanKindOf(content)) return null;
      return outcomeOf(async () => {
        const identity = await identifyVolume([content], name, year, title);
        return { ...identity, source: await stored(content, name, blobs) };
      });
    }),
};

/** Stores any file with a single read. Returns `null` if the file cannot be read into one buffer. */
export const takeInFile: Task<Pick<VolumeOnDisk, 'place' | 'name'>, Source | null> = {
  name: 'take-in-file',
  canQueueOnBusyThread: true,
  run: ({ place, name }, blobs) =>
    withBuffer(async (buffer) => {
      const content = tryReading(buffer, place);
      return content && stored(content, name, blobs);
    }),
};

async function stored(content: Buffer, name: string, blobs: BlobStore): Promise<Source> {
  const id = sha256(content);
  if (!(await blobs.has(blobKeys.source(id)))) await blobs.put(blobKeys.source(id), [content]);
  return { id, name, bytes: content.length };
}

/** Returns `null` on any error. The caller then opens the file as a stream, which reports the error properly. */
function tryReading(buffer: Buffer, place: VolumeOnDisk['place']): Buffer | null {
  try {
    return typeof place === 'string' ? readInto(buffer, place) : inflated(buffer, place);
  } catch {
    return null;
  }
}

function inflated(buffer: Buffer, { archive, bytes, crc32: check, ...range }: Deflated): Buffer | null {
  const packed = bytes <= buffer.length && readInto(buffer, archive, range);
  if (!packed) return null;
  // The chunk is larger than the output, so that zlib fills a single one and has nothing to concatenate.
  const content = inflateRawSync(packed, {
    chunkSize: bytes + constants.Z_MIN_CHUNK,
    maxOutputLength: bytes,
  });
  return content.length === bytes && crc32(content) === check ? content : null;
}
