import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

const SOURCE = 'apps/explorer/src';

/** Builds the explorer into a folder that needs nothing else: its libraries and fonts are inside. */
export async function bundleExplorer(folder: string): Promise<void> {
  const { metafile } = await build({
    entryPoints: { explorer: `${SOURCE}/main.tsx` },
    outdir: join(folder, 'assets'),
    entryNames: '[name]-[hash]',
    tsconfig: 'apps/explorer/tsconfig.json',
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    loader: { '.woff2': 'file' },
    define: { 'process.env.NODE_ENV': '"production"' },
    metafile: true,
    logLevel: 'warning',
  });
  const [script, { cssBundle }] = Object.entries(metafile.outputs).find(([, { entryPoint }]) =>
    entryPoint?.endsWith('main.tsx'),
  )!;
  const address = (path: string): string => relative(folder, path).replaceAll('\\', '/');
  const page = readFileSync(`${SOURCE}/index.html`, 'utf8');
  writeFileSync(
    join(folder, 'index.html'),
    page.replace('{script}', address(script)).replace('{styles}', address(cssBundle!)),
  );
  for (const path of Object.keys(metafile.outputs).filter((name) => /\.(js|css)$/.test(name)))
    writeFileSync(`${path}.gz`, gzipSync(readFileSync(path)));
  writeFileSync(join(folder, 'licences.txt'), licencesOf(Object.keys(metafile.inputs)));
}
