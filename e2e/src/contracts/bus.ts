import { setTimeout } from 'node:timers/promises';
import { Controller, type INestMicroservice, Module } from '@nestjs/common';
import { type CloudEvent, type EventData, createEvent, sha256 } from '@regdata/domain';
import { type Bus, OnEvent } from '@regdata/messaging';
import { type Ports, startService } from '@regdata/service-kit';
import { afterEach, beforeEach, expect, it } from 'vitest';

type Batch = EventData<'parts.ready'>;

export interface BusUnderTest {
  readonly bus: Bus;
  /** The causes of the events that could not be handled, so far. */
  failures(): Promise<string[]>;
  close(): unknown;
}

/** A batch that its year tells from the others. */
export function batchOf(year: number): CloudEvent {
  return createEvent('test', 'parts.ready', { year, editionId: sha256(''), batchId: sha256('') });
}

export function subscribe(
  bus: Bus,
  name: string,
  handle: (batch: Batch) => unknown,
  concurrency = 1,
): Promise<INestMicroservice> {
  @Controller()
  class Handler {
    @OnEvent('parts.ready')
    on(batch: Batch): unknown {
      return handle(batch);
    }
  }
  @Module({ controllers: [Handler] })
  class Service {}
  return startService(
    { name, module: Service },
    { bus, blobs: {}, results: {}, workers: {}, progress: {} } as Ports,
    concurrency,
  );
}

/** What every bus must do. `open` gives one with no events. */
export function busContract(open: () => Promise<BusUnderTest> | BusUnderTest): void {
  let tested: BusUnderTest;
  const apps: INestMicroservice[] = [];
  const listen = async (
    name: string,
    handle: (batch: Batch) => unknown,
    concurrency?: number,
  ): Promise<void> => void apps.push(await subscribe(tested.bus, name, handle, concurrency));
  beforeEach(async () => void (tested = await open()));
  afterEach(async () => {
    await Promise.all(apps.splice(0).map((app) => app.close()));
    await tested.close();
  });

  it('gives each service the events that it has a handler for', async () => {
    const seen: string[] = [];
    for (const name of ['a', 'b']) await listen(name, ({ year }) => seen.push(`${name}${year}`));
    await tested.bus.publish(createEvent('test', 'parts.measured', batchOf(2).data as Batch));
    await tested.bus.publish(batchOf(1));
    await expect.poll(() => seen.sort()).toEqual(['a1', 'b1']);
  });

  it('handles as many events at once as it is allowed, and no more', async () => {
    let [running, most, done] = [0, 0, 0];
    await listen(
      'a',
      async () => {
        most = Math.max(most, ++running);
        await setTimeout(100);
        running--;
        done++;
      },
      2,
    );
    await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map((year) => tested.bus.publish(batchOf(year))));
    await expect.poll(() => done, { timeout: 60_000 }).toBe(8);
    expect(most).toBe(2);
  });

  it("reports a handler's own error", async () => {
    await listen('a', () => Promise.reject(new RangeError('the real cause')));
    await tested.bus.publish(batchOf(1));
    await expect.poll(() => tested.failures()).toEqual(['the real cause']);
  });

  it('keeps a malformed event from its handler', async () => {
    const seen: Batch[] = [];
    await listen('a', (batch) => seen.push(batch));
    await tested.bus.publish({ ...batchOf(1), data: { year: 1, editionId: sha256(''), batchId: 7 } });
    await expect.poll(() => tested.failures()).toEqual([expect.stringContaining('batchId')]);
    expect(seen).toEqual([]);
  });
}
