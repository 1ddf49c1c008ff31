import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Plugin, build } from 'esbuild';
import typescript from 'typescript';
import { bundleExplorer } from './bundle-explorer.js';
import { licencesOf } from './licences.js';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8')) as {
  dependencies: Record<string, string>;
};

/** Nest loads these only for features that we do not use. */
const OPTIONAL_FOR_NEST = [
  ...['class-transformer', 'class-validator', 'file-type', '@fastify/multipart', '@fastify/view'],
  ...['@nestjs/platform-express', '@nestjs/websockets', '@grpc/grpc-js', '@nats-io/transport-node'],
  ...['amqp-connection-manager', 'amqplib', 'ioredis', 'mqtt'],
];

const LIBRARY = 'apps/cli/src/library/index.ts';

/**
 * A library's index names all its modules, and each would load its packages. Marked so, a module is left out of a
 * command that uses nothing of it: counting words then loads neither zod nor an XML parser.
 */
const withoutSideEffects: Plugin = {
  name: 'without-side-effects',
  setup(bundler) {
    const libraries = 'domain|formats|text|dataset|learning|storage|service-kit|cfr|query|taxonomy|ocr';
    bundler.onResolve({ filter: new RegExp(`^@regdata/(${libraries})$`) }, ({ path }) => ({
      path: resolve(path.replace('@regdata', 'libs'), 'src', 'index.ts'),
      sideEffects: false,
    }));
    bundler.onResolve({ filter: /^\.\/.*\.js$/ }, ({ path, importer, resolveDir }) =>
      new RegExp(`libs.(${libraries}).src.index\\.ts$`).test(importer)
        ? { path: resolve(resolveDir, path.replace(/js$/, 'ts')), sideEffects: false }
        : null,
    );
  },
};

/**
 * To import a CommonJS package, Node scans it for its exports' names, with a lexer that costs more to warm up than these
 * take to load. They are on the way of every command or build.
 */
const required: Plugin = {
  name: 'required',
  setup(bundler) {
    const filter = /^(commander|libsql|piscina|yauzl)$/;
    bundler.onResolve({ filter }, ({ path, namespace }) =>
      namespace === 'required' ? { path, external: true } : { path, namespace: 'required' },
    );
    bundler.onLoad({ filter, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
  },
};

/**
 * The projects of the monorepo go into the bundle, so that the package installs without them. So do the
 * devDependencies that they use: as hundreds of small files, those took half of a small build's time to load.
 * Returns the files that went in.
 */
async function bundle(entryPoints: Record<string, string>): Promise<string[]> {
  const { metafile } = await build({
    entryPoints,
    outdir: 'dist',
    tsconfig: 'tsconfig.base.json',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    external: [...Object.keys(dependencies), ...OPTIONAL_FOR_NEST],
    // For Node it offers only CommonJS, of which nothing unused can be left out.
    alias: { rxjs: './node_modules/rxjs/dist/esm' },
    // For the bundled libraries that are CommonJS.
    banner: {
      js: "import { createRequire as requirerFor } from 'node:module';\nconst require = requirerFor(import.meta.url);",
    },
    plugins: [withoutSideEffects, required],
    metafile: true,
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs);
}

rmSync('dist', { recursive: true, force: true });
// Entries that are bundled together load all that any of them uses of a library, so the threads' are apart.
const inputs = await Promise.all([
  bundle({ regdata: 'apps/cli/src/main.ts', index: LIBRARY }),
  bundle({ worker: 'apps/cli/src/worker.ts', 'cluster-worker': 'apps/cli/src/cluster/worker.ts' }),
  bundle({ 'analyze-worker': 'apps/cli/src/analyze/worker.ts' }),
]);
writeFileSync('dist/licences.txt', licencesOf(inputs.flat()));
cpSync('libs/builtin-models/src/models', 'dist/models', { recursive: true });
await bundleExplorer('dist/explorer');
writeFileSync(
  'dist/index.d.ts',
  typescript.transpileDeclaration(readFileSync(LIBRARY, 'utf8'), {}).outputText,
);
