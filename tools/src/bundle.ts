import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import typescript from 'typescript';
import { bundleExplorer } from './bundle-explorer.js';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8')) as {
  dependencies: Record<string, string>;
};

const LIBRARY = 'apps/cli/src/library/index.ts';

// The projects of the monorepo go into the bundle, so that the package installs without them.
rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    regdata: 'apps/cli/src/main.ts',
    index: LIBRARY,
    'analyze-worker': 'apps/cli/src/analyze/worker.ts',
    worker: 'apps/cli/src/worker.ts',
    'cluster-worker': 'apps/cli/src/cluster/worker.ts',
  },
  outdir: 'dist',
  tsconfig: 'tsconfig.base.json',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: Object.keys(dependencies),
  logLevel: 'warning',
});
await bundleExplorer('dist/explorer');
writeFileSync(
  'dist/index.d.ts',
  typescript.transpileDeclaration(readFileSync(LIBRARY, 'utf8'), {}).outputText,
);
