import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { constants, crc32, createInflateRaw, inflateRawSync } from 'node:zlib';
import { InputError } from '@regdata/domain';
import { headOf } from '@regdata/formats';
import { readInto } from '@regdata/storage';
import type { Entry, ZipFile } from 'yauzl';
import { type InputFile, causeOf, tooLarge } from './input-file.js';

const [STORED, DEFLATED] = [0, 8];
/** A file up to this size is decompressed in one synchronous call. Streaming it would take several times as long. */
const SMALL_BYTES = 1 << 20;
const CHUNK_BYTES = 1 << 16;
/** How many compressed bytes `head` reads. It is more than the longest Huffman table that a block can begin with. */
const PACKED_HEAD_BYTES = 1024;

/**
 * Reads one entry of a zip archive on disk. yauzl is used only to locate the entry: its streams share a queue of
 * reads, and destroying a stream that is waiting in that queue crashes the process.
 */
export class ZippedFile {
  private constructor(
    private readonly archive: string,
    private readonly entry: Entry,
    private readonly offset: number,
  ) {}

  /** Locates an entry. Throws an `InputError` if it cannot be read. */
  static async find(zip: ZipFile, archive: string, entry: Entry): Promise<ZippedFile> {
    const fault = tooLarge(entry.uncompressedSize);
    if (fault) throw new InputError(fault);
    if (entry.isEncrypted()) throw new InputError('it is encrypted');
    if (![STORED, DEFLATED].includes(entry.compressionMethod))
      throw new InputError(
        `it is packed by method ${entry.compressionMethod}, and only Deflate can be read; unpack the archive first`,
      );
    const header = await zip.readLocalFileHeaderPromise(entry, { minimal: true }).catch((error: unknown) => {
      throw damaged(error);
    });
    return new ZippedFile(archive, entry, header.fileDataStart);
  }

  get deflated(): InputFile['deflated'] {
    const { archive, offset, entry } = this;
    return entry.compressionMethod === DEFLATED
      ? { archive, offset, length: entry.compressedSize, bytes: entry.uncompressedSize, crc32: entry.crc32 }
      : undefined;
  }

  /** The start of the content: at least `size` bytes, unless the entry is shorter or damaged. */
  async head(size: number): Promise<Uint8Array> {
    try {
      const head = this.unpack(
        Math.min(this.entry.compressedSize, PACKED_HEAD_BYTES),
        constants.Z_SYNC_FLUSH,
      );
      return head.length >= size ? head : await headOf(this.content(), size);
    } catch {
      return new Uint8Array();
    }
  }

  /** Streams the content, and fails as soon as it exceeds the entry's stated size. */
  async *content(): AsyncGenerator<Uint8Array> {
    const { compressedSize, uncompressedSize, crc32: stated } = this.entry;
    let [checksum, bytes] = [0, 0];
    try {
      const isSmall = Math.max(compressedSize, uncompressedSize) <= SMALL_BYTES;
      for await (const chunk of isSmall ? [this.unpack(compressedSize)] : this.stream()) {
        if ((bytes += chunk.length) > uncompressedSize)
          throw new Error('it is larger than the archive states');
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (bytes < uncompressedSize) throw new Error('it is smaller than the archive states');
      if (checksum !== stated) throw new Error('its checksum is wrong');
    } catch (error) {
      throw damaged(error);
    }
  }

  private unpack(length: number, finishFlush: number = constants.Z_FINISH): Buffer {
    const packed = readInto(Buffer.allocUnsafe(length), this.archive, { offset: this.offset, length })!;
    return this.entry.compressionMethod === STORED || length === 0
      ? packed
      : inflateRawSync(packed, { finishFlush, maxOutputLength: 2 * SMALL_BYTES });
  }

  private stream(): AsyncIterable<Buffer> {
    const { archive, offset: start, entry } = this;
    const packed = createReadStream(archive, { start, end: start + entry.compressedSize - 1 });
    // Errors surface through the iteration, so the callback has nothing to do.
    return entry.compressionMethod === STORED
      ? packed
      : pipeline(packed, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => undefined);
  }
}

function damaged(error: unknown): InputError {
  return new InputError(`damaged zip entry (${causeOf(error)})`);
}
