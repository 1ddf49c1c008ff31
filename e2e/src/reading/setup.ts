import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installChromium, installDataTools, succeed } from '@regdata/tools/servers';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  export interface ProvidedContext {
    /** Holds the store and the dataset `out` of the real volumes of 2019 and 2020. */
    realBuild: string;
  }
}

/** Installs the browser and pandas, and builds once what several test files read. */
export default async function setup(project: TestProject): Promise<() => void> {
  const root = fileURLToPath(new URL('../../..', import.meta.url));
  const shared = (path: string): string => join(root, '..', 'shared', 'data', path);
  const folder = mkdtempSync(join(tmpdir(), 'regdata-reading-'));
  const build = [
    ...[
      join(root, 'dist', 'regdata.js'),
      'build',
      '--store',
      join(folder, '.regdata'),
      '--out',
      join(folder, 'out'),
    ],
    ...['--cfr', shared('cfr/annual-xml/2019'), shared('cfr/annual-xml/2020')],
    ...['--rules', shared('federal-register'), '--measures', '--estimator', 'logit', '--c-values', '30'],
    ...['--naics', shared('reference/naics07.txt'), '--omb', shared('reference/omb_bureau_codes.csv')],
  ];
  await Promise.all([
    installChromium(),
    installDataTools(),
    existsSync(shared('')) && succeed(process.execPath, build),
  ]);
  project.provide('realBuild', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
