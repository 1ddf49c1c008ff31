import { crc32 } from 'node:zlib';
import { bytesOf } from '../bytes-of.js';
import { type SparseMatrix, heightOf } from './sparse.js';

/** Encodes a matrix as a CRC-32 of the remaining bytes, the number of vectors, and then the three arrays. */
export function encodeMatrix(matrix: SparseMatrix): Buffer {
  const { starts, indexes, values } = matrix;
  const bytes = Buffer.concat([Int32Array.of(0, heightOf(matrix)), starts, indexes, values].map(bytesOf));
  bytes.writeUInt32LE(crc32(bytes.subarray(4)));
  return bytes;
}

/**
 * Decodes vectors into `matrix`, starting at vector number `first`. Returns how many vectors there were, or `null` if
 * the bytes are damaged.
 */
export function decodeMatrix(bytes: Buffer, matrix: SparseMatrix, first: number): number | null {
  if (bytes.length < 8 || bytes.readUInt32LE(0) !== crc32(bytes.subarray(4))) return null;
  const vectors = bytes.readInt32LE(4);
  const base = matrix.starts[first]!;
  for (let at = 1; at <= vectors; at++) matrix.starts[first + at] = base + bytes.readInt32LE(8 + 4 * at);
  const arrays = bytes.subarray(12 + 4 * vectors);
  bytesOf(matrix.indexes).set(arrays.subarray(0, arrays.length / 2), 4 * base);
  bytesOf(matrix.values).set(arrays.subarray(arrays.length / 2), 4 * base);
  return vectors;
}
