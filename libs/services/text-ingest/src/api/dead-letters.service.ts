import { Inject, Injectable, NotFoundException } from '@nestjs/common';
import { type DeadLetter, EVENT_NAMES, topicOf } from '@regdata/domain';
import { Redelivery } from '@regdata/messaging';
import { DeadLetterRepository } from '../repositories/dead-letter.repository.js';

/** Keeps the list of messages that services gave up on. */
@Injectable()
export class DeadLettersService {
  constructor(
    @Inject(DeadLetterRepository) private readonly letters: DeadLetterRepository,
    @Inject(Redelivery) private readonly redelivery: Redelivery,
  ) {}

  async add(letter: DeadLetter): Promise<void> {
    // Replay sends to the topic that a letter names, so it must be one of ours.
    if (!EVENT_NAMES.some((name) => topicOf(name) === letter.topic))
      throw new Error('The dead letter names an unknown topic');
    // A repeated event must not reopen a letter that has been replayed or discarded.
    if ((await this.letters.unknownIds([letter.id])).length > 0) await this.letters.save(letter, 'open');
  }

  listOpen(): Promise<DeadLetter[]> {
    return this.letters.listOpen();
  }

  async close(ids: readonly string[], state: 'replayed' | 'discarded'): Promise<DeadLetter[]> {
    const [unknown] = await this.letters.unknownIds(ids);
    if (unknown !== undefined) throw new NotFoundException(`There is no dead letter ${unknown}.`);
    const stored = await this.letters.getMany([...new Set(ids)]);
    for (const { letter } of stored.filter((each) => each.state !== state)) {
      if (state === 'replayed') await this.redelivery.replay(letter);
      await this.letters.save(letter, state);
    }
    return stored.map(({ letter }) => letter);
  }
}
