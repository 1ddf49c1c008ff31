import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSample } from '@regdata/sample';
import { openEmbeddedStore } from '@regdata/storage';
import { scratchFolders, seededRandom } from '@regdata/testing';
import { beforeAll, expect, it } from 'vitest';
import { checksums, expectSuccess, nodeArguments, regdata, run } from '../regdata.js';

const scratch = scratchFolders();
const sample = writeSample(scratch());
const PLAIN = ['build', ...sample.cfr, '--out', 'out', '--store', 'store', '--threads', '1'];
const BUILD = [...PLAIN, ...sample.rules, '--estimator', 'logit', '--c-values', '100'];
/** Set it to try more of the points, or with a large number all of them. */
const KILLS = Number(process.env.KILLS ?? 5);

/** Kills the process at its `point`th step that touches the disk; with 0, says how many there are. */
const killAt = (point) => `
  import fs from 'node:fs';
  import { createRequire, syncBuiltinESMExports } from 'node:module';
  import { isMainThread } from 'node:worker_threads';
  let steps = 0;
  const count = (owner, name) => {
    const original = owner[name];
    owner[name] = function (...args) {
      if (++steps === ${point}) process.kill(process.pid, 'SIGKILL');
      return original.apply(this, args);
    };
  };
  if (isMainThread) {
    for (const name of ['writeFile', 'rename', 'rm']) count(fs.promises, name);
    for (const name of ['renameSync', 'rmSync', 'rmdirSync']) count(fs, name);
    count(createRequire(process.argv[1])('libsql').prototype, 'exec');
    syncBuiltinESMExports();
    process.on('exit', () => console.error('steps ' + steps));
  }`;

let undisturbed, finished, steps;
beforeAll(async () => {
  finished = scratch();
  steps = Number(/steps (\d+)/.exec((await regdata(BUILD, finished, killAt(0))).stderr)[1]);
  undisturbed = checksums(join(finished, 'out'));
});

it('gives the same bytes when it is killed at any step and run again', async () => {
  const random = seededRandom(1);
  const spread = Array.from(
    { length: KILLS },
    (_none, at) => 1 + Math.floor(((at + random()) * steps) / KILLS),
  );
  for (const point of new Set([2, ...spread, steps - 5])) {
    const folder = scratch();
    expect((await regdata(BUILD, folder, killAt(point))).status, `step ${point}`).toBeNull();
    if (existsSync(join(folder, 'out', 'datapackage.json')))
      expect(checksums(join(folder, 'out'))).toEqual(undisturbed);
    expectSuccess(await regdata(BUILD, folder));
    expect(checksums(join(folder, 'out')), `step ${point}`).toEqual(undisturbed);
  }
}, 3_600_000);

it('leaves no file of an earlier dataset when it is killed while replacing it', async () => {
  const copy = () => {
    const folder = scratch();
    cpSync(finished, folder, { recursive: true });
    return folder;
  };
  const [whole, killed] = [copy(), copy()];
  const last = Number(/steps (\d+)/.exec((await regdata(PLAIN, whole, killAt(0))).stderr)[1]);
  await regdata(PLAIN, killed, killAt(last - 20));
  expect(['datapackage.json', 'unfiltered'].map((name) => existsSync(join(killed, 'out', name)))).toEqual([
    false,
    true,
  ]);
  expectSuccess(await regdata(PLAIN, killed));
  expect(checksums(join(killed, 'out'))).toEqual(checksums(join(whole, 'out')));
});

it('takes up a store whose first write was cut off', async () => {
  const folder = scratch();
  mkdirSync(join(folder, 'store'));
  writeFileSync(join(folder, 'store', 'store.json'), '');
  expectSuccess(await regdata(PLAIN, folder));
});

it('turns a second build away from a store that is in use, and harms neither', async () => {
  const store = await openEmbeddedStore(join(finished, 'store'));
  const second = await regdata(BUILD, finished).finally(() => store.close());
  expect(second).toMatchObject({
    status: 1,
    stderr: 'store: another build is using this store; wait for it, or pass a different --store\n',
  });
  expectSuccess(await regdata(BUILD, finished));
  expect(checksums(join(finished, 'out'))).toEqual(undisturbed);
});

// A real disk of this size, in a mount namespace of its own, which grows between the two builds.
it.each([16, 100, 700, 1500, 2500])(
  'says that a disk of %i kB is full, and goes on when there is room',
  async (kilobytes) => {
    const [disk, kept] = [scratch(), scratch()];
    const script = `set -e; disk=$1; kept=$2; shift 2
    mount -t tmpfs -o size=${kilobytes}k none "$disk"; cd "$disk"
    "$@" && exit 99
    mount -o remount,size=100m "$disk"; "$@"; cp -r out "$kept"`;
    const namespace = process.getuid() === 0 ? ['--mount'] : ['--mount', '--map-root-user'];
    const ended = await run(
      'unshare',
      [...namespace, 'sh', '-c', script, 'sh', disk, kept, process.execPath, ...nodeArguments(BUILD)],
      kept,
    );
    expect(ended).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^The disk is full \(.*\)\.\nNothing that was stored is damaged.*\n$/),
    });
    expect(checksums(join(kept, 'out'))).toEqual(undisturbed);
  },
);
