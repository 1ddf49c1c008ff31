import { setTimeout } from 'node:timers/promises';
import type { DeadLetter } from '@regdata/domain';
import { type ApiClient, ServerError } from './api-client.js';
import { describeLetter } from './describe-letter.js';

const FIRST_POLL_MS = 100;
const LONGEST_POLL_MS = 2000;

/** Waits for a cluster to do something, and stops waiting if a service gives up on it. */
export class Waiter {
  private constructor(
    private readonly api: ApiClient,
    private readonly earlierLetters: ReadonlySet<string>,
  ) {}

  /**
   * Notes the existing dead letters in order to ignore them. They are from earlier runs, and this run sends new
   * events.
   */
  static async from(api: ApiClient): Promise<Waiter> {
    return new Waiter(api, new Set((await api.get<DeadLetter[]>('/v1/dead-letters')).map(({ id }) => id)));
  }

  /** Calls `poll` until it returns a value. `ids` are the ids of the awaited sources, editions or models. */
  async until<Result>(ids: readonly string[], poll: () => Promise<Result | undefined>): Promise<Result> {
    for (let wait = FIRST_POLL_MS; ; wait = Math.min(wait * 1.2, LONGEST_POLL_MS)) {
      const result = await poll();
      if (result !== undefined) return result;
      const letters = (await this.api.get<DeadLetter[]>('/v1/dead-letters')).filter(
        ({ id, subject: { sourceId, editionId, modelId } }) =>
          !this.earlierLetters.has(id) && ids.includes(sourceId ?? editionId ?? modelId ?? ''),
      );
      if (letters.length > 0) {
        throw new ServerError(
          `${letters.map(describeLetter).join('\n')}\nNothing was written. Fix the cause, then run this again or run "regdata replay".`,
        );
      }
      await setTimeout(wait);
    }
  }
}
