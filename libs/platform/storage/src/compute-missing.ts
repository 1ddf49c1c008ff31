import type { CollectionName, Collections } from './collections.js';
import type { ResultStore } from './result-store.js';

/** Makes sure that each item has its result in the store, computing in one call only those that do not. */
export async function computeMissing<Name extends CollectionName, Item>(
  results: ResultStore,
  collection: Name,
  items: readonly Item[],
  keyOf: (item: Item) => string,
  compute: (items: Item[]) => Promise<readonly Collections[Name][]>,
): Promise<void> {
  const itemsByKey = new Map(items.map((item) => [keyOf(item), item]));
  const keys = await results.missing(collection, [...itemsByKey.keys()]);
  if (keys.length === 0) return;
  const computed = await compute(keys.map((key) => itemsByKey.get(key)!));
  await results.putMany(
    collection,
    keys.map((key, at) => [key, computed[at]!]),
  );
}
