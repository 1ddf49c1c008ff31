import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** Call at the top of a test file. The function it returns makes empty folders, removed when the file is done. */
export function scratchFolders(): () => string {
  const folders: string[] = [];
  afterAll(() => {
    for (const folder of folders) rmSync(folder, { recursive: true, force: true });
  });
  return () => {
    // The space is there to catch a path that is not quoted or not decoded.
    folders.push(mkdtempSync(join(tmpdir(), 'regdata test-')));
    return folders.at(-1)!;
  };
}
