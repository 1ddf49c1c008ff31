import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { PROJECT_ROOT, scratchFolders } from '@regdata/testing';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { beforeAll, describe, expect, it } from 'vitest';
import { SERVICES } from './cluster/chart.js';
import { expectSuccess, plainEnvironment, run } from './regdata.js';

const BOUNDARY = ['@nx/enforce-module-boundaries'];
const RESTRICTED = ['no-restricted-imports'];
const scratch = scratchFolders();
const read = (...path) => readFileSync(join(PROJECT_ROOT, ...path), 'utf8');
const sources = ['apps', 'libs', 'tools/src', 'e2e/src'].flatMap((folder) =>
  readdirSync(join(PROJECT_ROOT, folder), { recursive: true })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => posix.join(folder, path)),
);

async function nx(...args) {
  const ended = await run('npx', ['--no-install', 'nx', ...args], PROJECT_ROOT, plainEnvironment());
  expectSuccess(ended);
  return ended.stdout;
}

let projects;
beforeAll(async () => {
  const file = join(scratch(), 'graph.json');
  await nx('graph', `--file=${file}`);
  projects = Object.values(JSON.parse(readFileSync(file, 'utf8')).graph.nodes).map(({ data }) => data);
});

// The boundary rule passes in silence when Nx has no project graph, so this proves that it can fail.
describe('the lint', () => {
  const eslint = new ESLint({ cwd: PROJECT_ROOT, overrideConfig: typescript.configs.disableTypeChecked });
  const brokenRules = async (project, code) => {
    const [{ messages }] = await eslint.lintText(`${code}\n`, {
      filePath: join(PROJECT_ROOT, project, 'src', 'index.ts'),
    });
    return messages.map(({ ruleId }) => ruleId);
  };

  // Each upward import here would make no circle, so only the floors can refuse it.
  it.each([
    ['libs/services/metadata', '@regdata/cfr', []],
    ['libs/domain', '@regdata/wording', BOUNDARY],
    ['libs/method/cfr', '@regdata/workbook', BOUNDARY],
    ['libs/platform/download', '@regdata/aggregator', BOUNDARY],
    ['libs/services/metadata', '@regdata/analyze', BOUNDARY],
    ['libs/services/metadata', '@regdata/classifier', BOUNDARY],
    ['libs/services/metadata', '../../classifier/src/tasks.js', BOUNDARY],
    ['libs/services/metadata', '@regdata/testing', BOUNDARY],
    ['apps/metadata', '@regdata/embedded', BOUNDARY],
    ['libs/method/cfr', '@nestjs/common', BOUNDARY],
    ['libs/method/cfr', 'node:fs', RESTRICTED],
  ])('of %s importing %s reports %j', async (project, imported, rules) =>
    expect(await brokenRules(project, `import '${imported}';`)).toEqual(rules),
  );

  it('keeps the result store out of all but repositories', async () =>
    expect(
      await brokenRules('libs/services/metadata', "export { ResultStore } from '@regdata/storage';"),
    ).toEqual(RESTRICTED));
});

it('fails the type check of any project in a batch, and names the file', async () => {
  const [sound, faulty] = [scratch(), scratch()];
  for (const [folder, value] of [
    [sound, '1'],
    [faulty, "'one'"],
  ]) {
    writeFileSync(join(folder, 'tsconfig.json'), '{ "compilerOptions": { "types": [], "lib": ["es5"] } }');
    writeFileSync(join(folder, 'a.ts'), `export const count: number = ${value};`);
  }
  const check = (...folders) =>
    run('npx', ['--no-install', 'tsx', 'tools/src/typecheck.ts', ...folders], PROJECT_ROOT);
  expect(await check(sound)).toMatchObject({ status: 0, stdout: '' });
  expect(await check(sound, faulty)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/a\.ts.*TS2322/),
  });
});

it('has every source file in a project whose lint, typecheck and test are cached', () => {
  expect(sources.filter((path) => !projects.some(({ root }) => path.startsWith(`${root}/`)))).toEqual([]);
  const isCached = ({ targets }) => ['lint', 'typecheck', 'test'].every((name) => targets[name]?.cache);
  expect(projects.filter((project) => !isCached(project))).toEqual([]);
});

it('takes a change to a library to affect what depends on it, and nothing else', async () => {
  const affected = JSON.parse(
    await nx('show', 'projects', '--affected', '--json', '--files=libs/method/report/src/index.ts'),
  );
  // The format check belongs to `tools`, and reads every file.
  expect(affected.sort()).toEqual([
    'cli',
    'e2e',
    'embedded',
    'report',
    'tools',
    'trainer',
    'trainer-service',
  ]);
});

it('has no files that import each other, even for types', () => {
  const importsOf = (path) =>
    [...read(path).matchAll(/(?:from |import\()'(\.[^']*)\.js'/g)].flatMap(([, relative]) =>
      ['.ts', '.tsx'].map((ending) => posix.join(path, '..', relative) + ending),
    );
  const left = new Map(sources.map((path) => [path, importsOf(path)]));
  // Removing the files that import nothing that is left, again and again, leaves those that lead into a circle.
  for (let size = Infinity; left.size < size;) {
    size = left.size;
    for (const [path, imports] of left)
      if (!imports.some((imported) => left.has(imported))) left.delete(path);
  }
  expect([...left.keys()]).toEqual([]);
});

it('loads no framework and no method for --help', () => {
  const files = new Set(['regdata.js']);
  for (const file of files)
    for (const [, imported] of read('dist', file).matchAll(
      /^(?:import|\} from|import .* from) "\.\/(.*)";/gm,
    ))
      files.add(imported);
  const loaded = [...files].flatMap(
    (file) => read('dist', file).match(/(?<=^\/\/ )(?:apps|libs|node_modules)\/.*/gm) ?? [],
  );
  expect(loaded.filter((path) => !path.startsWith('apps/cli/'))).toEqual([
    'libs/platform/service-kit/src/package-version.ts',
  ]);
});

it.each(SERVICES)('has %s as an application, whose bundle holds no other service', (name) => {
  expect(projects.find((project) => project.name === name)).toMatchObject({
    projectType: 'application',
    targets: { build: { cache: true }, serve: { options: { command: `node dist/${name}.js` } } },
  });
  // esbuild puts each source file's path in a comment above its code.
  const bundled = readdirSync(join(PROJECT_ROOT, 'dist'))
    .filter((file) => file.startsWith(name) && file.endsWith('.js'))
    .flatMap((file) => read('dist', file).match(/(?<=^\/\/ libs\/(?:services|hosts)\/)[\w-]+/gm) ?? []);
  const servesReaders = name === 'text-ingest' || name === 'publisher';
  expect(new Set(bundled)).toEqual(new Set(servesReaders ? [name, 'read-api'] : [name]));
});
