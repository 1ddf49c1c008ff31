import { setTimeout } from 'node:timers/promises';
import { Controller, Module } from '@nestjs/common';
import { createEvent } from '@regdata/domain';
import { InProcessBus, OnEvent } from '@regdata/messaging';
import { afterEach, expect, it } from 'vitest';
import { startService } from './index.js';

const event = (digit) => createEvent('test', 'model.trained', { modelId: `${digit}`.repeat(64) });
const apps = [];
afterEach(() => Promise.all(apps.splice(0).map((app) => app.close())));

async function subscribe(bus, name, handle, concurrency = 1) {
  @Controller()
  class Handler {
    @OnEvent('model.trained')
    on(data) {
      return handle(data);
    }
  }
  @Module({ controllers: [Handler] })
  class Service {}
  apps.push(
    await startService(
      { name, module: Service },
      { bus, blobs: {}, results: {}, workers: {}, progress: {} },
      concurrency,
    ),
  );
}

it('gives each service the events that it has a handler for', async () => {
  const bus = new InProcessBus();
  const seen = [];
  for (const name of ['a', 'b'])
    await subscribe(bus, name, ({ modelId }) => void seen.push(name + modelId[0]));
  await bus.publish(event(1));
  await bus.publish(createEvent('test', 'training.requested', event(2).data));
  await bus.idle();
  expect(seen.sort()).toEqual(['a1', 'b1']);
});

it('handles no more events at once than it is allowed', async () => {
  const bus = new InProcessBus();
  const running = [];
  let now = 0;
  const handle = async () => {
    running.push(++now);
    await setTimeout(2);
    now--;
  };
  await subscribe(bus, 'a', handle, 2);
  for (const digit of [1, 2, 3, 4, 5]) await bus.publish(event(digit));
  await bus.idle();
  expect([running.length, Math.max(...running), now]).toEqual([5, 2, 0]);
});

it("reports a handler's own error", async () => {
  const bus = new InProcessBus();
  const error = new RangeError('the real cause');
  await subscribe(bus, 'a', () => Promise.reject(error));
  await bus.publish(event(1));
  await expect(bus.idle()).rejects.toBe(error);
});

it('keeps a malformed event from its handler', async () => {
  const bus = new InProcessBus();
  const seen = [];
  await subscribe(bus, 'a', (data) => void seen.push(data));
  await bus.publish({ ...event(1), data: { modelId: 7 } });
  await expect(bus.idle()).rejects.toThrow('modelId');
  expect(seen).toEqual([]);
});
