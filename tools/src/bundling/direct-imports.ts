import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

const namesIn = (list: string): string[] =>
  list
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name !== '' && !name.startsWith('type '));

/** The file that each name comes from, for the names that an index lists one by one. */
function sourcesOf(index: string): Map<string, string> {
  const lists = readFileSync(index, 'utf8').matchAll(/^export \{([^}]*)\} from '(\..*)\.js';/gm);
  return new Map(
    [...lists].flatMap(([, list, file]) =>
      namesIn(list!).map((name) => [name, resolve(dirname(index), `${file!}.ts`)] as const),
    ),
  );
}

/**
 * Imports each name from its own file, and not through its library's index. esbuild loads with an index every module of
 * it that any command uses, so `--help` would load Nest. `paths` are those of tsconfig.
 */
export function directImports(paths: Readonly<Record<string, readonly string[]>>): Plugin {
  const direct = (_statement: string, list: string, library: string): string =>
    namesIn(list)
      .map(
        (name) =>
          `import { ${name} } from ${JSON.stringify(sourcesOf(paths[library]![0]!).get(name) ?? library)};`,
      )
      .join(' ');
  return {
    name: 'direct-imports',
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
        contents: readFileSync(path, 'utf8').replace(/^import \{([^}]*)\} from '(@regdata\/.*)';/gm, direct),
        loader: 'ts',
      }));
    },
  };
}
