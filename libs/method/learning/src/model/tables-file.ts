import { Deserializer, Serializer } from 'node:v8';
import { crc32 } from 'node:zlib';
import type { ClassifierTables } from './classifier-tables.js';

/** Raise this version with any change to what a model's tables hold or mean. Tables of another version are ignored. */
export const TABLES_VERSION = 2;
const HEADER_BYTES = 8;

/** Encodes the version and a CRC-32, followed by the tables in V8's structured clone format. */
export function encodeTables(tables: ClassifierTables): Uint8Array[] {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(tables);
  const body = serializer.releaseBuffer();
  return [headerOf(body), body];
}

/** Gives `null` for tables that are damaged, of another version, or written by a later Node than this one can read. */
export function decodeTables(file: Uint8Array): ClassifierTables | null {
  const body = file.subarray(HEADER_BYTES);
  if (!headerOf(body).equals(file.subarray(0, HEADER_BYTES))) return null;
  try {
    const deserializer = new Deserializer(body);
    deserializer.readHeader();
    return deserializer.readValue() as ClassifierTables;
  } catch {
    return null;
  }
}

function headerOf(body: Uint8Array): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32LE(TABLES_VERSION, 0);
  header.writeUInt32LE(crc32(body), 4);
  return header;
}
