import { closeSync, openSync, readSync } from 'node:fs';

export const ZIP = /^504b(0304|0506)/;

const head = Buffer.alloc(4);

export function isZipOnDisk(path: string): boolean {
  const file = openSync(path, 'r');
  try {
    return ZIP.test(head.toString('hex', 0, readSync(file, head)));
  } finally {
    closeSync(file);
  }
}
