import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describeWithSharedData, scratchFolders, sharedPath } from '@regdata/testing';
import { expect, it } from 'vitest';
import { checksums, nodeArguments, regdata } from '../regdata.js';

const scratch = scratchFolders();

describeWithSharedData('training on the real rules', () => {
  const ARGS = [
    'train',
    '--rules',
    sharedPath('federal-register'),
    '--naics',
    sharedPath('reference/naics07.txt'),
    ...['--c-values', '3,10,30'],
    '--out',
    'out/model',
  ];

  it('gives the same bytes undisturbed, and when killed and resumed on other threads', async () => {
    const [undisturbed, killed] = [scratch(), scratch()];
    expect(await regdata([...ARGS, '--threads', '2'], undisturbed)).toMatchObject({ status: 0 });

    const child = spawn(
      process.execPath,
      nodeArguments([...ARGS, '--threads', '1'], 'process.stderr.isTTY = true'),
      { cwd: killed, stdio: ['ignore', 'ignore', 'pipe'] },
    );
    child.stderr.on('data', (progress) => /fold 2 of 5.* [1-9]\d+\//.test(progress) && child.kill('SIGKILL'));
    expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
    expect(existsSync(join(killed, 'out'))).toBe(false);

    expect(await regdata([...ARGS, '--threads', '3'], killed)).toMatchObject({ status: 0 });
    expect(Object.keys(checksums(join(killed, 'out')))).toEqual(['model', 'model.html']);
    expect(checksums(join(killed, 'out'))).toEqual(checksums(join(undisturbed, 'out')));
  });
});
