import { Inject, Injectable } from '@nestjs/common';
import { type Collections, ResultStore } from '@regdata/storage';

type PollTimes = Collections['polls'];
type PolledTitle = Collections['polledTitles'];

const HOST = 'govinfo';

/** When govinfo was last polled, and what was fetched from it. */
@Injectable()
export class PollRepository {
  constructor(@Inject(ResultStore) private readonly store: ResultStore) {}

  /** Both times are 0 before the first poll. */
  async lastPoll(): Promise<PollTimes> {
    return (await this.store.find('polls', HOST)) ?? { started: 0, succeeded: 0 };
  }

  savePoll(times: PollTimes): Promise<void> {
    return this.store.put('polls', HOST, times);
  }

  findTitle(year: number, title: number): Promise<PolledTitle | undefined> {
    return this.store.find('polledTitles', `${year} ${title}`);
  }

  saveTitle(year: number, title: number, fetched: PolledTitle): Promise<void> {
    return this.store.put('polledTitles', `${year} ${title}`, fetched);
  }
}
