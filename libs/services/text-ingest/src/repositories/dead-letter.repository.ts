import { Inject, Injectable } from '@nestjs/common';
import type { DeadLetter } from '@regdata/domain';
import { DeadLetterReader } from '@regdata/repositories';
import { type Collections, ResultStore } from '@regdata/storage';

type StoredLetter = Collections['deadLetters'];

@Injectable()
export class DeadLetterRepository extends DeadLetterReader {
  constructor(@Inject(ResultStore) store: ResultStore) {
    super(store);
  }

  unknownIds(ids: readonly string[]): Promise<string[]> {
    return this.store.missing('deadLetters', ids);
  }

  getMany(ids: readonly string[]): Promise<StoredLetter[]> {
    return this.store.getMany('deadLetters', ids);
  }

  save(letter: DeadLetter, state: StoredLetter['state']): Promise<void> {
    return this.store.put('deadLetters', letter.id, { letter, state });
  }
}
