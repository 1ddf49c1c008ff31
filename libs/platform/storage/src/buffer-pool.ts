import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { ByteRange } from './blob-store.js';

/** Enough for most volumes and batches. The system provides only those pages that are used. */
const BUFFER_BYTES = 16 << 20;
const vacant: Buffer[] = [];

/**
 * Lends memory that other work of the thread has used. Fresh memory for each read costs more than the read does, since
 * V8 collects all its garbage after every 64 MB.
 */
export async function withBuffer<Result>(work: (buffer: Buffer) => Promise<Result>): Promise<Result> {
  const buffer = vacant.pop() ?? Buffer.allocUnsafeSlow(BUFFER_BYTES);
  try {
    return await work(buffer);
  } finally {
    vacant.push(buffer);
  }
}

/** Blocks the thread. Gives `null` if the bytes do not fit. */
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
