import { Inject, Injectable } from '@nestjs/common';
import type { YearAggregate } from '@regdata/domain';
import { AggregateReader } from '@regdata/repositories';
import { ResultStore } from '@regdata/storage';

@Injectable()
export class AggregateRepository extends AggregateReader {
  constructor(@Inject(ResultStore) store: ResultStore) {
    super(store);
  }

  save(editionId: string, aggregate: YearAggregate): Promise<void> {
    return this.store.put('aggregates', editionId, aggregate);
  }
}
