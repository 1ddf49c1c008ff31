import { join } from 'node:path';
import { PROJECT_ROOT } from '@regdata/testing';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { beforeAll, expect, it } from 'vitest';
import { run } from './regdata.js';

// The boundary rule passes in silence when Nx has no project graph, so this proves that it can fail.
beforeAll(() => run('npx', ['--no-install', 'nx', 'show', 'projects'], PROJECT_ROOT));
const eslint = new ESLint({ cwd: PROJECT_ROOT, overrideConfig: typescript.configs.disableTypeChecked });

it.each([
  ['apps/metadata', '@regdata/cfr', []],
  ['apps/metadata', '@regdata/classifier', ['@nx/enforce-module-boundaries']],
  ['apps/metadata', '../../classifier/src/tasks.js', ['@nx/enforce-module-boundaries']],
  ['apps/metadata', '@regdata/testing', ['@nx/enforce-module-boundaries']],
  ['libs/domain', '@regdata/text', ['@nx/enforce-module-boundaries']],
  ['libs/cfr', '@regdata/storage', ['@nx/enforce-module-boundaries']],
  ['libs/cfr', '@nestjs/common', ['@nx/enforce-module-boundaries']],
  ['libs/cfr', 'node:fs', ['no-restricted-imports']],
])('%s importing %s breaks %j', async (project, imported, rules) => {
  const [{ messages }] = await eslint.lintText(`import '${imported}';\n`, {
    filePath: join(PROJECT_ROOT, project, 'src', 'index.ts'),
  });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(rules);
});
