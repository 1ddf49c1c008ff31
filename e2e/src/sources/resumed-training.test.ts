import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSample } from '@regdata/sample';
import { scratchFolders } from '@regdata/testing';
import Database from 'libsql';
import { beforeAll, expect, it } from 'vitest';
import { expectSuccess, nodeArguments, regdata, run } from '../regdata.js';

const scratch = scratchFolders();
const TRAIN = [
  'train',
  ...writeSample(scratch()).rules,
  '--store',
  'store',
  '--out',
  'model',
  '--threads',
  '2',
];
const STEPS_BEFORE_FAULT = 20;

/** Runs `fault` in the command's process, just after it has stored so many steps of the training. */
const afterSomeSteps = (fault) => `
  import fs from 'node:fs';
  import { createRequire } from 'node:module';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) {
    const { prototype } = createRequire(process.argv[1])('libsql');
    const { exec } = prototype;
    let hasStruck = false;
    prototype.exec = function (statement) {
      exec.call(this, statement);
      if (statement !== 'COMMIT' || hasStruck) return;
      const { steps } = this.prepare("SELECT count(*) AS steps FROM documents WHERE collection = 'trainingSteps'").get();
      hasStruck = steps >= ${STEPS_BEFORE_FAULT};
      if (hasStruck) { ${fault} }
    };
  }`;

/** A step that was done again would be stored again, in a new row. */
function storedSteps(store) {
  const database = new Database(join(store, 'results.sqlite'));
  const rows = database
    .prepare("SELECT rowid, id FROM documents WHERE collection = 'trainingSteps' ORDER BY rowid")
    .all();
  database.close();
  return rows;
}

let undisturbed;
beforeAll(async () => {
  const folder = scratch();
  expectSuccess(await regdata(TRAIN, folder));
  undisturbed = {
    model: readFileSync(join(folder, 'model')),
    steps: storedSteps(join(folder, 'store')).length,
  };
});

function expectResumed(before, folder) {
  const after = storedSteps(join(folder, 'store'));
  expect(before.length).toBeGreaterThanOrEqual(STEPS_BEFORE_FAULT);
  expect(before.length).toBeLessThan(undisturbed.steps);
  expect([after.slice(0, before.length), after.length]).toEqual([before, undisturbed.steps]);
  expect(readFileSync(join(folder, 'model')).equals(undisturbed.model)).toBe(true);
}

it('repeats no finished fit after a kill', async () => {
  const folder = scratch();
  const killed = await regdata(TRAIN, folder, afterSomeSteps("process.kill(process.pid, 'SIGKILL');"));
  expect(killed).toMatchObject({
    status: null,
    stdout: expect.stringMatching(/^Found 40 trainers, \d+ bigrams and \d+ classes/),
  });
  const before = storedSteps(join(folder, 'store'));
  expectSuccess(await regdata(TRAIN, folder));
  expectResumed(before, folder);
});

// A real disk, in a mount namespace of its own, which another file fills in the middle of the training.
it('repeats no finished fit after a full disk', async () => {
  const [disk, kept] = [scratch(), scratch()];
  const fill = afterSomeSteps("try { fs.writeFileSync('filler', Buffer.alloc(30e6)); } catch {}");
  const script = `set -e; disk=$1; kept=$2; node=$3; filling=$4; shift 4
    mount -t tmpfs -o size=20m none "$disk"; cd "$disk"
    "$node" --import "$filling" "$@" && exit 99
    cp -r store "$kept/before"; rm filler; "$node" "$@"; cp -r store model "$kept"`;
  const namespace = process.getuid() === 0 ? ['--mount'] : ['--mount', '--map-root-user'];
  const command = [process.execPath, ...nodeArguments(TRAIN, fill).slice(1)];
  const ended = await run('unshare', [...namespace, 'sh', '-c', script, 'sh', disk, kept, ...command], kept);
  expect(ended).toMatchObject({ status: 0, stderr: expect.stringMatching(/^The disk is full/) });
  expectResumed(storedSteps(join(kept, 'before')), kept);
});
