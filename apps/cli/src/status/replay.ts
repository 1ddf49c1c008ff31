import { type DeadLetter, InputError } from '@regdata/domain';
import type { ServerOptions } from '../host.js';
import { ApiClient } from '../remote/api-client.js';
import { plural } from '../wording.js';
import { describeLetter } from './print-status.js';

export interface ReplayOptions extends ServerOptions {
  readonly all?: boolean;
  readonly discard?: boolean;
}

/** `beginnings` are ids, whole or as `status` shortens them. */
export async function replay(beginnings: readonly string[], options: ReplayOptions): Promise<string> {
  const api = new ApiClient(options);
  api.expectToken();
  const open = await api.get<DeadLetter[]>('/v1/dead-letters');
  const letters = options.all ? open : beginnings.map((beginning) => letterOf(beginning, open));
  if (letters.length === 0) return 'There are no dead letters.';
  const done = await api.post<DeadLetter[]>(`/v1/dead-letters/${options.discard ? 'discard' : 'replay'}`, {
    ids: letters.map(({ id }) => id),
  });
  return [
    ...done.map(describeLetter),
    `${options.discard ? 'Discarded' : 'Replayed'} ${plural(done.length, 'dead letter')}.`,
  ].join('\n');
}

function letterOf(beginning: string, open: readonly DeadLetter[]): DeadLetter {
  const matches = open.filter(({ id }) => id.startsWith(beginning));
  if (matches.length === 1) return matches[0]!;
  throw new InputError(
    `${beginning}: ${matches.length === 0 ? 'no' : 'more than one'} dead letter has this id; "regdata status" lists them`,
  );
}
