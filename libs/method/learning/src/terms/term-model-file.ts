import { type ModelFormat, checkedBody, headerOf, packModel } from '../model/model-file.js';
import type { TermModel } from './term-model.js';

/** Raise the version with any change to how a text is scored, and keep scoring the released versions as before. */
const FORMAT: ModelFormat = { format: 'regdata-term-model', version: 1 };

/** Where an array lies among the bytes after the JSON. */
interface ArrayEntry {
  readonly array: 'int32' | 'float32';
  readonly offset: number;
  readonly length: number;
}

/** The body is a line of JSON, and then the little-endian arrays that it points to. */
export function encodeTermModel(model: TermModel): Uint8Array {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(model, (_key, value: unknown) => {
    if (!(value instanceof Int32Array || value instanceof Float32Array)) return value;
    const entry = { array: value instanceof Int32Array ? 'int32' : 'float32', offset, length: value.length };
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    offset += value.byteLength;
    return entry;
  });
  return packModel(FORMAT, Buffer.concat([Buffer.from(`${json}\n`), ...arrays]));
}

/** `file` must already be decompressed. */
export function isTermModelFile(file: Uint8Array): boolean {
  return headerOf(file)?.format === FORMAT.format;
}

export function decodeTermModel(file: Uint8Array): TermModel {
  const body = checkedBody(file, FORMAT);
  const end = body.indexOf('\n');
  // Copying aligns the bytes for typed arrays, and shared memory lets worker threads use the model without a copy.
  const bytes = new Uint8Array(new SharedArrayBuffer(body.length - end - 1));
  bytes.set(body.subarray(end + 1));
  const withArrays = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (!('array' in value))
      return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withArrays(inner)]));
    const { array, offset, length } = value as ArrayEntry;
    return array === 'int32'
      ? new Int32Array(bytes.buffer, offset, length)
      : new Float32Array(bytes.buffer, offset, length);
  };
  const { summary, terms, ...numbers } = JSON.parse(body.toString('utf8', 0, end)) as TermModel;
  return { summary, terms, ...(withArrays(numbers) as typeof numbers) };
}
