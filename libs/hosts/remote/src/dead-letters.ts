import { type DeadLetter, InputError } from '@regdata/domain';
import type { ServerOptions } from '@regdata/workflows';
import { ApiClient } from './api-client.js';

export interface LetterChoice extends ServerOptions {
  readonly all?: boolean;
  readonly discard?: boolean;
}

/** Replays or discards dead letters, and returns them. `prefixes` are ids, in full or as `status` shortens them. */
export async function closeDeadLetters(
  prefixes: readonly string[],
  options: LetterChoice,
): Promise<DeadLetter[]> {
  const api = new ApiClient(options);
  api.expectToken();
  const open = await api.get<DeadLetter[]>('/v1/dead-letters');
  const letters = options.all ? open : prefixes.map((prefix) => letterOf(prefix, open));
  if (letters.length === 0) return [];
  return api.post(`/v1/dead-letters/${options.discard ? 'discard' : 'replay'}`, {
    ids: letters.map(({ id }) => id),
  });
}

function letterOf(prefix: string, open: readonly DeadLetter[]): DeadLetter {
  const matches = open.filter(({ id }) => id.startsWith(prefix));
  if (matches.length === 1) return matches[0]!;
  throw new InputError(
    `${prefix}: ${matches.length === 0 ? 'no' : 'more than one'} dead letter has this id; "regdata status" lists them`,
  );
}
