import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Metafile, type Plugin, build } from 'esbuild';
import { directImports } from './direct-imports.js';
import { licencesOf } from './licences.js';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8')) as {
  dependencies: Record<string, string>;
};

const { compilerOptions } = JSON.parse(readFileSync('tsconfig.base.json', 'utf8')) as {
  compilerOptions: { paths: Record<string, string[]> };
};

/** Nest loads these only for features that we do not use. */
const OPTIONAL_FOR_NEST = [
  ...['class-transformer', 'class-validator', 'file-type', '@fastify/multipart', '@fastify/view'],
  ...['@nestjs/platform-express', '@nestjs/websockets', '@grpc/grpc-js', '@nats-io/transport-node'],
  ...['amqp-connection-manager', 'amqplib', 'ioredis', 'mqtt'],
];

/**
 * A library's index names all its modules, and each would load its packages. Marked so, a module is left out of a
 * command that uses nothing of it: counting words then loads neither zod nor an XML parser.
 */
const withoutSideEffects: Plugin = {
  name: 'without-side-effects',
  setup(bundler) {
    bundler.onResolve({ filter: /^@regdata\/[\w-]+$/ }, ({ path }) => ({
      path: resolve(compilerOptions.paths[path]![0]!),
      sideEffects: false,
    }));
    bundler.onResolve({ filter: /^\.\/.*\.js$/ }, ({ path, importer, resolveDir }) =>
      /\bsrc.index\.ts$/.test(importer) && !importer.includes('node_modules')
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
async function bundle(name: string, source: string): Promise<string[]> {
  const { metafile } = await build({
    entryPoints: { [name]: source },
    outdir: 'dist',
    chunkNames: `${name}-[hash]`,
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
    plugins: [directImports(compilerOptions.paths), withoutSideEffects, required],
    metafile: true,
    logLevel: 'warning',
  });
  return dropUnreachable(metafile, `dist/${name}.js`);
}

/** esbuild writes a chunk for every `import()`, even in code that it left out. Returns the inputs of the chunks that stay. */
function dropUnreachable({ outputs }: Metafile, entry: string): string[] {
  const reachable = new Set([entry]);
  for (const path of reachable)
    for (const imported of outputs[path]!.imports) if (!imported.external) reachable.add(imported.path);
  for (const path of Object.keys(outputs)) if (!reachable.has(path)) rmSync(path);
  return [...reachable].flatMap((path) => Object.keys(outputs[path]!.inputs));
}

/**
 * Bundles a program as `dist/NAME.js`, and each entry of its threads as `dist/NAME-ENTRY.js`. All its files begin with
 * its name, and lie directly in `dist`, so that any of them finds the models and the explorer beside it.
 */
export async function bundleProgram(
  name: string,
  main: string,
  threads: Record<string, string> = {},
): Promise<void> {
  mkdirSync('dist', { recursive: true });
  for (const file of readdirSync('dist'))
    if (new RegExp(`^${name}[.-]`).test(file)) rmSync(join('dist', file));
  // Each entry is bundled by itself, so that a thread does not load what only the main thread uses.
  const inputs = await Promise.all([
    bundle(name, main),
    ...Object.entries(threads).map(([entry, source]) => bundle(`${name}-${entry}`, source)),
  ]);
  writeFileSync(join('dist', `${name}.licences.txt`), licencesOf(inputs.flat()));
}
