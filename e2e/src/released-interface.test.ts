import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { environmentSchema } from '@regdata/cluster';
import { PROJECT_ROOT, scratchFolders } from '@regdata/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { run } from './regdata.js';
import { interfaceFacts } from './released/interface-facts.js';

const FIXTURES = join(PROJECT_ROOT, 'e2e', 'fixtures');
const scratch = scratchFolders();

let current;
beforeAll(async () => {
  current = new Set(await interfaceFacts(PROJECT_ROOT, Object.keys(environmentSchema.shape)));
});

describe.each(readdirSync(FIXTURES).filter((name) => name.startsWith('release-')))('%s', (release) => {
  const facts = gunzipSync(readFileSync(join(FIXTURES, release, 'interface.txt.gz')))
    .toString()
    .trimEnd()
    .split('\n');

  it.each(['command', 'route', 'event', 'metric', 'chart values', 'setting'])('keeps every %s', (kind) => {
    const released = facts.filter((fact) => fact.startsWith(kind));
    expect(released).not.toEqual([]);
    expect(released.filter((fact) => !current.has(fact))).toEqual([]);
  });

  it('keeps every export, with a type that its callers still compile against', async () => {
    const declarations = readFileSync(join(FIXTURES, release, 'exports.txt'), 'utf8');
    const namesOf = (kind) => declarations.match(new RegExp(`(?<=^export ${kind} )\\w+`, 'gm'));
    expect(Object.keys(await import(join(PROJECT_ROOT, 'dist', 'index.js')))).toEqual(
      expect.arrayContaining(namesOf('declare function')),
    );

    const folder = scratch();
    writeFileSync(join(folder, 'released.d.ts'), declarations);
    writeFileSync(join(folder, 'current.d.ts'), readFileSync(join(PROJECT_ROOT, 'dist', 'index.d.ts')));
    writeFileSync(
      join(folder, 'caller.ts'),
      `import * as current from './current';
      import type { ${namesOf('interface').join()} } from './current';
      export const kept: typeof import('./released') = current;`,
    );
    const tsc = join(PROJECT_ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
    const flags = ['--noEmit', '--strict', '--lib', 'es2023'];
    expect(await run(process.execPath, [tsc, ...flags, 'caller.ts'], folder)).toMatchObject({
      status: 0,
      stdout: '',
    });
  });
});
