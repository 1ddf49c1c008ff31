import { promisify } from 'node:util';
import { type ZlibOptions, gunzip, gunzipSync, gzipSync } from 'node:zlib';
import { InputError, LIMITS, packingFault, sha256 } from '@regdata/domain';
import type { Model } from './model.js';

const FORMAT = 'regdata-model';
export const MODEL_FORMAT_VERSION = 1;

/** Two lines of JSON, gzipped: a header with the format's version and the checksum of the second, the model. */
export function encodeModel(model: Model): Uint8Array {
  const body = `${JSON.stringify(model)}\n`;
  const header = JSON.stringify({ format: FORMAT, version: MODEL_FORMAT_VERSION, sha256: sha256(body) });
  return gzipSync(`${header}\n${body}`);
}

export function decodeModel(file: Uint8Array): Model {
  return JSON.parse(checkedBody(file).toString()) as Model;
}

/** The model's JSON. */
export function checkedBody(file: Uint8Array): Buffer {
  const bytes = inflate(file);
  const bodyStart = bytes.indexOf('\n') + 1;
  const header = parseObject(bytes.toString('utf8', 0, Math.min(bodyStart, 1000)));
  if (header?.format !== FORMAT) throw new InputError('not a model file: "regdata train" writes one');
  if (header.version !== MODEL_FORMAT_VERSION) {
    throw new InputError(
      `its model format is ${JSON.stringify(header.version)}, and this release reads format ${MODEL_FORMAT_VERSION}`,
    );
  }
  const body = bytes.subarray(bodyStart);
  if (sha256(body) !== header.sha256)
    throw new InputError('the model file is damaged: it does not match its checksum');
  return body;
}

/** Does the first step of {@link decodeModel} in the background. A file that is faulty is left for that to refuse. */
export function unpackModel(file: Uint8Array): Promise<Uint8Array> {
  return isPacked(file) ? promisify(gunzip)(file, unpacking(file)).catch(() => file) : Promise.resolve(file);
}

function isPacked(file: Uint8Array): boolean {
  return file[0] === 0x1f && file[1] === 0x8b;
}

/** Into one chunk, as a model unpacks to about three times its size. */
function unpacking({ length }: Uint8Array): ZlibOptions {
  return { maxOutputLength: LIMITS.textBytes, chunkSize: Math.min(5 * length + (1 << 16), LIMITS.textBytes) };
}

/** A browser may have unpacked the file on the way, so plain lines are read too. */
function inflate(file: Uint8Array): Buffer {
  try {
    return isPacked(file)
      ? gunzipSync(file, unpacking(file))
      : Buffer.from(file.buffer, file.byteOffset, file.length);
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError(packingFault(file.length, Infinity, LIMITS.textBytes)!);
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
