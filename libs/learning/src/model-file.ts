import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '@regdata/domain';
import type { Model } from './model.js';

const FORMAT = 'regdata-model';
export const MODEL_FORMAT_VERSION = 1;

/** Gzipped JSON. The gzip checksum is what shows damage. */
export function encodeModel(model: Model): Uint8Array {
  return gzipSync(JSON.stringify({ format: FORMAT, version: MODEL_FORMAT_VERSION, ...model }), { level: 1 });
}

export function decodeModel(bytes: Uint8Array): Model {
  let file: { format?: unknown; version?: unknown } | null;
  try {
    file = JSON.parse(gunzipSync(bytes).toString()) as typeof file;
  } catch (error) {
    throw new InputError(`not a model file, or a damaged one (${(error as Error).message})`);
  }
  if (file?.format !== FORMAT) throw new InputError('not a model file');
  if (file.version !== MODEL_FORMAT_VERSION) {
    throw new InputError(
      `its model format is ${String(file.version)}, and this release reads format ${MODEL_FORMAT_VERSION}`,
    );
  }
  return file as Model;
}
