import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { ByteRange } from './blob-store.js';

/** Enough for most volumes and batches. The system provides only those pages that are used. */
const ROOM_BYTES = 16 << 20;
const vacant: Buffer[] = [];

/**
 * Lends memory that other work of the thread has used. Fresh memory for each read costs more than the read does, since
 * V8 collects all its garbage after every 64 MB.
 */
export async function withRoom<Result>(work: (room: Buffer) => Promise<Result>): Promise<Result> {
  const room = vacant.pop() ?? Buffer.allocUnsafeSlow(ROOM_BYTES);
  try {
    return await work(room);
  } finally {
    vacant.push(room);
  }
}

/** Blocks the thread. Gives `null` if the bytes do not fit. */
export function readInto(
  room: Buffer,
  path: string,
  { offset, length = Infinity }: ByteRange = { offset: 0 },
): Buffer | null {
  const file = openSync(path, 'r');
  try {
    const wanted = Math.min(length, fstatSync(file).size - offset);
    if (wanted > room.length) return null;
    let filled = 0;
    for (let read = 1; read > 0 && filled < wanted; filled += read)
      read = readSync(file, room, filled, wanted - filled, offset + filled);
    return room.subarray(0, filled);
  } finally {
    closeSync(file);
  }
}
