import { promisify } from 'node:util';
import { type ZlibOptions, gunzip, gunzipSync, gzipSync } from 'node:zlib';
import { InputError, LIMITS, compressionFault, sha256 } from '@regdata/domain';
import { decodeForests, encodeForests } from '../forest/forest-bytes.js';
import { type ForestJson, forestFromJson } from '../forest/forest-json.js';
import type { Model } from './model.js';

/** The newest model format that this release can read. */
export const MODEL_FORMAT_VERSION = 2;
const GUIDE_FORMAT: ModelFormat = { format: 'regdata-model', version: MODEL_FORMAT_VERSION };
const MAX_HEADER_BYTES = 1000;

export interface ModelFormat {
  readonly format: string;
  readonly version: number;
}

/**
 * The body is one line of JSON. In format 2 the forests follow it as binary arrays: as JSON, those of the guide's size
 * would pass the longest string that Node can hold. A model without forests is still written in format 1.
 */
export function encodeModel(model: Model): Uint8Array {
  const line = Buffer.from(`${JSON.stringify({ ...model, forests: [] })}\n`);
  return model.forests.length === 0
    ? packModel({ ...GUIDE_FORMAT, version: 1 }, line)
    : packModel(GUIDE_FORMAT, Buffer.concat([line, encodeForests(model.forests)]));
}

/** Every model file is gzipped, and begins with a line of JSON that gives its format and the checksum of the body. */
export function packModel(format: ModelFormat, body: Uint8Array): Uint8Array {
  const header = JSON.stringify({ ...format, sha256: sha256(body) });
  return gzipSync(Buffer.concat([Buffer.from(`${header}\n`), body]));
}

export function decodeModel(file: Uint8Array): Model {
  const bytes = inflateModel(file);
  return parseBody(checkedBody(bytes), hasBinaryForests(bytes));
}

/** `file` must already be decompressed. */
export function hasBinaryForests(file: Uint8Array): boolean {
  return headerOf(file)?.version === 2;
}

export function parseBody(body: Buffer, isBinary: boolean): Model {
  const end = isBinary ? body.indexOf('\n') + 1 : body.length;
  const parsed = JSON.parse(body.toString('utf8', 0, end)) as Omit<Model, 'forests'> & {
    forests: ForestJson[];
  };
  const forests = isBinary ? decodeForests(body.subarray(end)) : parsed.forests.map(forestFromJson);
  return { ...parsed, forests };
}

/** Parses the header line. `file` must already be decompressed. */
export function headerOf(file: Uint8Array): Record<string, unknown> | null {
  const start = Buffer.from(file.subarray(0, MAX_HEADER_BYTES));
  return parseObject(start.toString('utf8', 0, start.indexOf('\n') + 1));
}

/** Checks the file's format, version and checksum, and returns everything after the header. */
export function checkedBody(file: Uint8Array, { format, version } = GUIDE_FORMAT): Buffer {
  const bytes = inflateModel(file);
  const header = headerOf(bytes);
  if (header?.format !== format)
    throw new InputError('not a model file; use a file that "regdata train" has written');
  if (!Array.from({ length: version }, (_none, at): unknown => at + 1).includes(header.version)) {
    throw new InputError(
      `its model format is ${JSON.stringify(header.version)}, but this release of RegData reads only ${version > 1 ? 'up to ' : ''}format ${version}`,
    );
  }
  const body = bytes.subarray(bytes.indexOf('\n') + 1);
  if (sha256(body) !== header.sha256)
    throw new InputError('the model file is damaged: it does not match its checksum');
  return body;
}

/**
 * Decompresses a model file off the main thread, ahead of {@link decodeModel}. A faulty file is returned unchanged, so
 * that `decodeModel` reports the error.
 */
export function unpackModel(file: Uint8Array): Promise<Uint8Array> {
  return isPacked(file) ? promisify(gunzip)(file, unpacking(file)).catch(() => file) : Promise.resolve(file);
}

function isPacked(file: Uint8Array): boolean {
  return file[0] === 0x1f && file[1] === 0x8b;
}

/** Options for gunzip. A model expands to about three times its size, so the output fits in one chunk. */
function unpacking({ length }: Uint8Array): ZlibOptions {
  return { maxOutputLength: LIMITS.textBytes, chunkSize: Math.min(5 * length + (1 << 16), LIMITS.textBytes) };
}

/** Decompresses a model file. An uncompressed file is accepted too, as a browser may have unzipped the download. */
export function inflateModel(file: Uint8Array): Buffer {
  try {
    return isPacked(file)
      ? gunzipSync(file, unpacking(file))
      : Buffer.from(file.buffer, file.byteOffset, file.length);
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError(compressionFault(file.length, Infinity, LIMITS.textBytes)!);
    throw new InputError(`the model file is damaged or cut short (${(error as Error).message})`);
  }
}

export function parseObject(json: string): Record<string, unknown> | null {
  try {
    return JSON.parse(json) as Record<string, unknown> | null;
  } catch {
    return null;
  }
}
