import { statusOfStore } from '@regdata/embedded';
import { statusOfServer } from '@regdata/remote';
import { printStatus } from '../print/status.js';

export interface StatusFlags {
  readonly store: string;
  readonly server?: string;
  readonly json?: boolean;
}

export async function runStatus({ server, store, json }: StatusFlags): Promise<void> {
  const status = await (server === undefined ? statusOfStore(store) : statusOfServer(server));
  console.log(json ? JSON.stringify(status, null, 2) : printStatus(status));
}
