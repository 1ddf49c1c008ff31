import { diffInStore } from '@regdata/embedded';
import { diffOnServer } from '@regdata/remote';
import { type DiffView, printDiff } from '../print/diff.js';

export type DiffFlags = DiffView & { readonly store: string; readonly server?: string };

export async function runDiff(from: number, to: number, flags: DiffFlags): Promise<void> {
  const request = { ...flags, from, to };
  const diff = await (flags.server === undefined
    ? diffInStore(flags.store, request)
    : diffOnServer(flags.server, request));
  console.log(printDiff(diff, flags));
}
