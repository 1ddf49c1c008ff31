import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, LIMITS, compressionFault } from '@regdata/domain';

export type ByteChunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** The same bytes, with a first chunk of at least `size` unless there are fewer in all. */
export async function* withHead(
  chunks: ByteChunks,
  size: number | ((head: Buffer) => number),
): AsyncGenerator<Uint8Array, void> {
  let pieces: Uint8Array[] | null = [];
  let length = 0;
  for await (const chunk of chunks) {
    if (pieces === null) {
      yield chunk;
      continue;
    }
    // A source may reuse a chunk's memory, so a chunk that is held back is copied.
    const isEnough =
      (length += chunk.length) >= (typeof size === 'number' ? size : size(joined([...pieces, chunk])));
    pieces.push(isEnough ? chunk : Buffer.from(chunk));
    if (!isEnough) continue;
    yield joined(pieces);
    pieces = null;
  }
  if (pieces && length > 0) yield joined(pieces);
}

function joined(pieces: readonly Uint8Array[]): Buffer {
  const [only] = pieces;
  return only && pieces.length === 1
    ? Buffer.from(only.buffer, only.byteOffset, only.length)
    : Buffer.concat(pieces);
}

/** At least the first `size` bytes of a file, if it has so many, without decompressing or decoding them. */
export async function headOf(chunks: ByteChunks, size: number): Promise<Uint8Array> {
  for await (const head of withHead(chunks, size)) return head;
  return new Uint8Array();
}

export async function readWhole(chunks: ByteChunks): Promise<Buffer> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return joined(all);
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/**
 * Decompresses gzip, which it detects by content, and passes anything else through. It throws if a size limit is
 * exceeded.
 */
export async function* decompress(chunks: ByteChunks): AsyncGenerator<Uint8Array, void> {
  const rest = withHead(chunks, 2);
  try {
    const first = await rest.next();
    if (first.done) return;
    let [packed, unpacked] = [first.value.length, 0];
    const all = (async function* (): AsyncGenerator<Uint8Array> {
      yield first.value;
      for await (const chunk of rest) {
        packed += chunk.length;
        yield chunk;
      }
    })();
    for await (const chunk of isGzip(first.value) ? gunzip(all) : all) {
      const fault = compressionFault(packed, (unpacked += chunk.length), LIMITS.textBytes);
      if (fault) throw new InputError(fault);
      yield chunk;
    }
  } finally {
    await rest.return();
  }
}

async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    // Errors surface through the iteration, so the callback has nothing to do.
    yield* pipeline(Readable.from(chunks), createGunzip({ chunkSize: 1 << 16 }), () => undefined);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw new InputError('cut short: the gzip data ends early');
    if (code?.startsWith('Z_')) throw new InputError(`damaged gzip data (${message})`);
    throw error;
  }
}
