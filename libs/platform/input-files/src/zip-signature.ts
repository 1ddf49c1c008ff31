import { closeSync, openSync, readSync } from 'node:fs';

export const SIGNATURE_BYTES = 4;

const head = Buffer.alloc(SIGNATURE_BYTES);

export function beginsZip(bytes: Uint8Array): boolean {
  return /^504b(0304|0506)/.test(Buffer.from(bytes.subarray(0, SIGNATURE_BYTES)).toString('hex'));
}

export function isZipOnDisk(path: string): boolean {
  const file = openSync(path, 'r');
  try {
    return beginsZip(head.subarray(0, readSync(file, head)));
  } finally {
    closeSync(file);
  }
}
