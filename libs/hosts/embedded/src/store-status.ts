import type { Status } from '@regdata/domain';
import { StatusReader, readersOf } from '@regdata/repositories';
import { readEmbeddedStore } from '@regdata/storage';

export async function statusOfStore(folder: string): Promise<Status> {
  const store = await readEmbeddedStore(folder);
  try {
    return await new StatusReader(readersOf(store.results)).status();
  } finally {
    store.close();
  }
}
