import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@regdata/testing';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { PackReader, PackWriter, computeMissing, openEmbeddedStore, readAll, readSegment } from './index.js';

const scratch = scratchFolders();

// The contract of the two storage ports. Each set of adapters is a row.
describe.each([['embedded', () => openEmbeddedStore(scratch())]])('%s adapters', (_name, open) => {
  let store;
  beforeEach(async () => void (store = await open()));
  afterEach(() => store.close());
  const text = async (key, range) => (await readAll(store.blobs.read(key, range))).toString();

  it('read a blob whole or by range', async () => {
    await store.blobs.put('a/007', ['01234', Buffer.from('56789')]);
    expect(
      await Promise.all(
        [undefined, { offset: 2, length: 3 }, { offset: 8 }, { offset: 10 }].map((range) =>
          text('a/007', range),
        ),
      ),
    ).toEqual(['0123456789', '234', '89', '']);
  });

  it('know that a blob is absent', async () => {
    expect(await store.blobs.has('a/none')).toBe(false);
    await expect(text('a/none')).rejects.toThrow();
  });

  it('keep the old blob when a put fails midway', async () => {
    await store.blobs.put('a/b', ['old']);
    function* failing() {
      yield 'new';
      throw new Error('cut');
    }
    await expect(store.blobs.put('a/b', failing())).rejects.toThrow('cut');
    expect(await text('a/b')).toBe('old');
  });

  it('refuse a key that leaves the store', () =>
    expect(store.blobs.put('../outside', [''])).rejects.toThrow('Unsafe'));

  it('keep documents by collection and id, and replace them', async () => {
    const { results } = store;
    await results.putMany('relevance', [
      ['b', 'old'],
      ["a'; --", 'é'],
      ['b', 'new'],
    ]);
    await results.put('announcedEditions', 'c', true);
    expect(await results.findMany('relevance', ['b', 'c', "a'; --", 'b'])).toEqual([
      'new',
      undefined,
      'é',
      'new',
    ]);
    expect(await results.missing('relevance', ['z', 'b', 'c'])).toEqual(['z', 'c']);
    expect(await results.list('relevance')).toEqual(['é', 'new']);
    await expect(results.get('relevance', 'c')).rejects.toThrow('no c in relevance');
  });

  it('compute only what is missing, once', async () => {
    const computed = [];
    const ensure = (items) =>
      computeMissing(
        store.results,
        'relevance',
        items,
        String,
        async (missing) => (computed.push(missing), missing.map(String)),
      );
    await ensure([1, 2, 2]);
    await ensure([2, 3]);
    await ensure([3]);
    expect(computed).toEqual([[1, 2], [3]]);
  });

  it('give texts back from several packs', async () => {
    const writer = new PackWriter(store.blobs);
    const ids = [];
    for (const each of ['é', 'x'.repeat(5 << 20), 'last', 'é']) ids.push(await writer.add(each));
    const segments = await writer.finish();
    expect(new Set([...segments.values()].map(({ pack }) => pack)).size).toBe(2);
    expect(
      (await new PackReader(store.blobs).read([ids[3], ids[2]].map((id) => segments.get(id)))).toString(),
    ).toBe('é\nlast\n');
    expect((await readSegment(store.blobs, segments.get(ids[1]))).length).toBe(5 << 20);
  });
});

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
