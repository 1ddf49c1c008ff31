import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import { InputError } from '@regdata/domain';
import type { Entry, ZipFile } from 'yauzl';
import { type InputFile, causeOf } from './input-file.js';

const [STORED, DEFLATED] = [0, 8];
/** Each file is opened for its first bytes, and a chunk or two are then unpacked in vain. */
const CHUNK_BYTES = 1 << 16;

/** The content of an entry of the archive at `path`. It fails as soon as it passes the entry's stated size. */
export async function* contentOf(zip: ZipFile, path: string, entry: Entry): AsyncGenerator<Uint8Array> {
  if (entry.isEncrypted()) throw new InputError('it is encrypted');
  if (![STORED, DEFLATED].includes(entry.compressionMethod))
    throw new InputError(
      `it is packed by method ${entry.compressionMethod}, and only Deflate can be read; unpack the archive first`,
    );
  let [checksum, bytes] = [0, 0];
  try {
    for await (const chunk of await unpacked(zip, path, entry)) {
      if ((bytes += chunk.length) > entry.uncompressedSize) throw new Error('it is larger than it says');
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (bytes < entry.uncompressedSize) throw new Error('it is smaller than it says');
    if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
  } catch (error) {
    throw new InputError(`damaged zip entry (${causeOf(error)})`);
  }
}

/** `undefined` also for a damaged entry, whose fault shows when it is opened. */
export async function deflatedAt(
  zip: ZipFile,
  archive: string,
  entry: Entry,
): Promise<InputFile['deflated']> {
  if (entry.isEncrypted() || entry.compressionMethod !== DEFLATED) return undefined;
  const { compressedSize: length, uncompressedSize: bytes } = entry;
  return startOf(zip, entry).then(
    (offset) => ({ archive, offset, length, bytes, crc32: entry.crc32 }),
    () => undefined,
  );
}

async function startOf(zip: ZipFile, entry: Entry): Promise<number> {
  if (!zip.isOpen) throw new Error('the archive has been closed');
  return (await zip.readLocalFileHeaderPromise(entry, { minimal: true })).fileDataStart;
}

/** yauzl's own streams share a queue of reads, and one that is dropped while it waits there ends the process. */
async function unpacked(zip: ZipFile, path: string, entry: Entry): Promise<AsyncIterable<Buffer> | Buffer[]> {
  const start = await startOf(zip, entry);
  if (entry.compressedSize === 0) return [];
  const packed = createReadStream(path, { start, end: start + entry.compressedSize - 1 });
  // Errors surface through the iteration, so the callback has nothing to do.
  return entry.compressionMethod === STORED
    ? packed
    : pipeline(packed, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => undefined);
}
