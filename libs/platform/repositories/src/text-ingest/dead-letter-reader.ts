import type { DeadLetter } from '@regdata/domain';
import type { ResultStore } from '@regdata/storage';

/** The messages that services gave up on. */
export class DeadLetterReader {
  constructor(protected readonly store: ResultStore) {}

  /** The letters that are neither replayed nor discarded. */
  async listOpen(): Promise<DeadLetter[]> {
    return (await this.store.list('deadLetters')).flatMap(({ letter, state }) =>
      state === 'open' ? letter : [],
    );
  }
}
