import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { describe, it } from 'vitest';

export const PROJECT_ROOT = fileURLToPath(new URL('../../../..', import.meta.url));
const SHARED_DATA = join(PROJECT_ROOT, '..', 'shared', 'data');

export function sharedPath(path: string): string {
  return join(SHARED_DATA, path);
}

/** The bytes of a shared file, unpacked if it is gzipped. */
export function readShared(path: string): Buffer {
  const bytes = readFileSync(sharedPath(path));
  return path.endsWith('.gz') ? gunzipSync(bytes) : bytes;
}

/** Tests on the real government files beside the project. Without them the tests are skipped, or fail under CI. */
export function describeWithSharedData(name: string, tests: () => void): void {
  if (existsSync(SHARED_DATA)) {
    describe(name, tests);
    return;
  }
  it(name, (context) => {
    if (process.env['CI'])
      throw new Error('../shared/data is absent, and CI must run the tests on real files');
    console.warn(`Skipped, because ../shared/data is absent: ${name}`);
    context.skip();
  });
}
