import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@regdata/testing';
import { describe, expect, it } from 'vitest';
import { openEmbeddedStore } from './index.js';

const scratch = scratchFolders();

describe('a store folder', () => {
  it('is held by one build at a time, and keeps its documents', async () => {
    const folder = scratch();
    const first = await openEmbeddedStore(folder);
    await first.results.put('relevance', 'a', 'kept');
    await expect(openEmbeddedStore(folder)).rejects.toThrow('another build is using this store');
    first.close();
    const second = await openEmbeddedStore(folder);
    expect(await second.results.get('relevance', 'a')).toBe('kept');
    second.close();
  });

  it.each([
    ['thesis.txt', 'mine', 'not a RegData store'],
    ['store.json', '{"format":"regdata-store","version":99}', 'store format is 99'],
  ])('is left alone when it holds %s: %s', async (name, content, cause) => {
    const folder = scratch();
    writeFileSync(join(folder, name), content);
    await expect(openEmbeddedStore(folder)).rejects.toThrow(cause);
    expect(readdirSync(folder)).toEqual([name]);
  });
});
