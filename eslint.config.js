import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const SOURCES = ['{apps,libs,tools,e2e}/**/*.{ts,tsx}'];
const TESTS = ['**/*.test.ts'];
/** The kernels are AssemblyScript. Its compiler checks their types, since to TypeScript every integer is a `number`. */
const KERNELS = ['libs/method/*/assembly/*.ts'];
const FRAMEWORKS = [
  '@nestjs/*',
  'rxjs',
  'libsql',
  'piscina',
  'kafkajs',
  'minio',
  'mongoose',
  'fastify',
  'prom-client',
];

/** From the ground up. */
const FLOORS = ['floor:domain', 'floor:method', 'floor:platform', 'floor:services', 'floor:hosts'];
const upTo = (floor) => FLOORS.slice(0, FLOORS.indexOf(floor) + 1);

const boundaries = (allow) => [
  'error',
  {
    allow,
    // Libraries are loaded lazily only to start commands sooner, so the same one may also be imported statically.
    checkDynamicDependenciesExceptions: ['@regdata/**'],
    depConstraints: [
      { sourceTag: 'floor:domain', onlyDependOnLibsWithTags: [], bannedExternalImports: FRAMEWORKS },
      {
        sourceTag: 'floor:method',
        onlyDependOnLibsWithTags: upTo('floor:method'),
        bannedExternalImports: FRAMEWORKS,
      },
      { sourceTag: 'floor:platform', onlyDependOnLibsWithTags: upTo('floor:platform') },
      // A service may not import another, so it cannot reach the repositories that write another's results.
      { sourceTag: 'floor:services', onlyDependOnLibsWithTags: upTo('floor:platform') },
      { sourceTag: 'floor:hosts', onlyDependOnLibsWithTags: FLOORS },
      { sourceTag: 'type:service', onlyDependOnLibsWithTags: upTo('floor:services') },
      { sourceTag: 'type:page', onlyDependOnLibsWithTags: upTo('floor:method') },
      { sourceTag: 'type:testing', onlyDependOnLibsWithTags: [] },
      { sourceTag: 'type:tool', onlyDependOnLibsWithTags: [...FLOORS, 'type:testing'] },
      { sourceTag: 'type:e2e', onlyDependOnLibsWithTags: [...FLOORS, 'type:testing', 'type:tool'] },
    ],
  },
];

export default defineConfig(
  { ignores: ['dist', '.cache', '.nx', 'sample', 'out', 'libs/method/*/src/generated'] },
  js.configs.recommended,
  { files: ['**/*.{ts,tsx}'], extends: [typescript.configs.recommended] },
  { files: SOURCES, plugins: { '@nx': nx }, rules: { '@nx/enforce-module-boundaries': boundaries([]) } },
  {
    files: TESTS,
    rules: { '@nx/enforce-module-boundaries': boundaries(['@regdata/testing', '@regdata/sample']) },
  },
  {
    files: SOURCES,
    ignores: [...TESTS, ...KERNELS],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['./tsconfig.json', './apps/explorer/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      // Nest declares its plain option objects as classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      // With noUncheckedIndexedAccess, `!` is how a loop over a typed array states its bounds.
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  // AssemblyScript's 64-bit integer literals are exact.
  { files: KERNELS, rules: { 'no-loss-of-precision': 'off' } },
  {
    // Nx sees only packages, so Node's own I/O modules are kept out of the pure libraries here.
    files: ['libs/{domain,method}/**/*.ts'],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(node:)?(fs|net|https?|child_process|worker_threads)(/|$)' }] },
      ],
    },
  },
  {
    files: ['{apps,libs/hosts,libs/services,libs/platform/publications}/**/*.ts'],
    ignores: [...TESTS, '**/*.repository.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          name: '@regdata/storage',
          importNames: ['ResultStore', 'computeMissing'],
          message: 'Use a repository, or a reader from @regdata/repositories.',
        },
      ],
    },
  },
);
