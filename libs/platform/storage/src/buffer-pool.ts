import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { ByteRange } from './blob-store.js';

/** The size of a pooled buffer. It fits most volumes and batches, and the OS commits only the pages that are used. */
const BUFFER_BYTES = 16 << 20;
const vacant: Buffer[] = [];

/**
 * Lends `work` a buffer from this thread's pool. Allocating one for each read costs more than the read does, because
 * V8 runs a full garbage collection after every 64 MB.
 */
export async function withBuffer<Result>(work: (buffer: Buffer) => Promise<Result>): Promise<Result> {
  const buffer = vacant.pop() ?? Buffer.allocUnsafeSlow(BUFFER_BYTES);
  try {
    return await work(buffer);
  } finally {
    vacant.push(buffer);
  }
}

/** Reads a file, or a range of it, into `buffer` synchronously. Returns `null` if the bytes do not fit. */
export function readInto(
  buffer: Buffer,
  path: string,
  { offset, length = Infinity }: ByteRange = { offset: 0 },
): Buffer | null {
  const file = openSync(path, 'r');
  try {
    const wanted = Math.min(length, fstatSync(file).size - offset);
    if (wanted > buffer.length) return null;
    let filled = 0;
    for (let read = 1; read > 0 && filled < wanted; filled += read)
      read = readSync(file, buffer, filled, wanted - filled, offset + filled);
    return buffer.subarray(0, filled);
  } finally {
    closeSync(file);
  }
}
