import type { Status } from '@regdata/domain';
import { StatusReader, readEmbeddedStore } from '@regdata/storage';
import type { ServerOptions } from '../host.js';
import { ApiClient } from '../remote/api-client.js';
import { printStatus } from './print-status.js';

export interface StatusOptions extends Partial<ServerOptions> {
  readonly store: string;
  readonly json?: boolean;
}

export async function status({ server, store, json }: StatusOptions): Promise<string> {
  const found = await (server === undefined
    ? statusOfStore(store)
    : new ApiClient({ server }).get<Status>('/v1/status'));
  return json ? JSON.stringify(found, null, 2) : printStatus(found);
}

async function statusOfStore(folder: string): Promise<Status> {
  const store = await readEmbeddedStore(folder);
  try {
    return await new StatusReader(store.results).status();
  } finally {
    store.close();
  }
}
