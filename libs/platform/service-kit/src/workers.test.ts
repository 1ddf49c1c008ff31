import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratchFolders } from '@regdata/testing';
import { expect, it, onTestFinished } from 'vitest';
import { ThreadWorkers } from './workers.js';

const scratch = scratchFolders();

/** Each task waits until as many have begun as it is told, and gives the most that it saw in its thread. */
function twoThreads() {
  const entry = join(scratch(), 'entry.mjs');
  writeFileSync(
    entry,
    `let running = 0;
    export default async ({ input: { begun, until } }) => {
      let most = ++running;
      Atomics.add(begun, 0, 1);
      do await new Promise((resolve) => setTimeout(resolve, 5)), (most = Math.max(most, running));
      while (Atomics.load(begun, 0) < until);
      running--;
      return most;
    };`,
  );
  const workers = new ThreadWorkers(pathToFileURL(entry), 2, null, 2);
  onTestFinished(() => workers.close());
  const begun = new Int32Array(new SharedArrayBuffer(4));
  const runFour = (task, until) => [1, 2, 3, 4].map(() => workers.run(task, { begun, until }));
  return { workers, begun, runFour };
}

it('gives a thread two brief tasks at once, and one of any other kind', async () => {
  expect(await Promise.all(twoThreads().runFour({ name: 'a', canQueueOnBusyThread: true }, 4))).toEqual([
    2, 2, 2, 2,
  ]);
  expect(await Promise.all(twoThreads().runFour({ name: 'a' }, 2))).toEqual([1, 1, 1, 1]);
});

it('begins no waiting task once it is closed', async () => {
  const { workers, begun, runFour } = twoThreads();
  const ends = Promise.allSettled(runFour({ name: 'a' }, 3));
  await expect.poll(() => begun[0], { timeout: 60_000 }).toBe(2);
  await workers.close();
  expect([(await ends).map(({ status }) => status), begun[0]]).toEqual([Array(4).fill('rejected'), 2]);
});
