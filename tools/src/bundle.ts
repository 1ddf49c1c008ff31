// Builds the projects that the arguments name into dist, or all of them. It runs without Nx, as an install does.
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { bundleExplorer } from './bundling/explorer.js';
import { compileKernels } from './bundling/kernels.js';
import { bundleProgram } from './bundling/node-bundle.js';

const SERVICES = [
  'text-ingest',
  'part-splitter',
  'metadata',
  'trainer',
  'classifier',
  'aggregator',
  'publisher',
];
const SDK = 'libs/hosts/sdk/src/index.ts';

function bundleService(name: string): Promise<void> {
  const worker = `apps/${name}/src/worker.ts`;
  return bundleProgram(name, `apps/${name}/src/main.ts`, existsSync(worker) ? { worker } : {});
}

const BUILDS: Record<string, () => Promise<void> | void> = {
  ...Object.fromEntries(SERVICES.map((name) => [name, () => bundleService(name)])),
  cli: () =>
    bundleProgram('regdata', 'apps/cli/src/main.ts', {
      worker: 'libs/hosts/embedded/src/worker.ts',
      'analyze-worker': 'libs/hosts/analyze/src/worker.ts',
    }),
  async sdk() {
    await bundleProgram('index', SDK);
    const { default: typescript } = await import('typescript');
    writeFileSync(
      'dist/index.d.ts',
      typescript.transpileDeclaration(readFileSync(SDK, 'utf8'), {}).outputText,
    );
  },
  explorer() {
    rmSync('dist/explorer', { recursive: true, force: true });
    return bundleExplorer('dist/explorer');
  },
  'builtin-models': () =>
    cpSync('libs/platform/builtin-models/src/models', 'dist/models', { recursive: true }),
};

const names = process.argv.slice(2);
const unknown = names.find((name) => !Object.hasOwn(BUILDS, name));
if (unknown)
  throw new Error(`Cannot build "${unknown}". The projects are: ${Object.keys(BUILDS).join(', ')}.`);
compileKernels();
if (names.length === 0) rmSync('dist', { recursive: true, force: true });
await Promise.all((names.length > 0 ? names : Object.keys(BUILDS)).map(async (name) => BUILDS[name]!()));
