import { scratchFolders } from '@regdata/testing';
import { expect, it, onTestFinished, vi } from 'vitest';
import { CachingResultStore, openEmbeddedStore } from './index.js';

const scratch = scratchFolders();

async function open() {
  const { results, close } = await openEmbeddedStore(scratch());
  onTestFinished(close);
  return results;
}

it('reads a document once, for all the services that ask at the same time', async () => {
  const results = await open();
  await results.put('editions', 'a', { year: 2019 });
  const reading = vi.spyOn(results, 'findMany');
  const found = await Promise.all([1, 2, 3].map(() => CachingResultStore.of(results).get('editions', 'a')));
  expect(found).toEqual(Array(3).fill({ year: 2019 }));
  expect(reading).toHaveBeenCalledOnce();
});

it('finds what another process stores later, and never holds what can change', async () => {
  const results = await open();
  const caching = CachingResultStore.of(results);
  await results.putMany('editions', [['b', { year: 2 }]]);
  expect(await caching.findMany('editions', ['a', 'b'])).toEqual([undefined, { year: 2 }]);
  await results.put('editions', 'a', { year: 1 });
  expect(await caching.findMany('editions', ['b', 'a'])).toEqual([{ year: 2 }, { year: 1 }]);
  for (const editionId of ['a', 'b']) {
    await results.put('currentEditions', '2019', { editionId });
    expect(await caching.get('currentEditions', '2019')).toEqual({ editionId });
  }
});
