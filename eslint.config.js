import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const LIBRARIES = ['type:domain', 'type:pure', 'type:infrastructure'];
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
const TESTS = ['**/*.test.ts'];

const boundaries = (allow) => [
  'error',
  {
    allow,
    depConstraints: [
      { sourceTag: 'type:domain', onlyDependOnLibsWithTags: [], bannedExternalImports: FRAMEWORKS },
      {
        sourceTag: 'type:pure',
        onlyDependOnLibsWithTags: ['type:domain', 'type:pure'],
        bannedExternalImports: FRAMEWORKS,
      },
      { sourceTag: 'type:infrastructure', onlyDependOnLibsWithTags: ['type:domain', 'type:infrastructure'] },
      { sourceTag: 'type:service', onlyDependOnLibsWithTags: LIBRARIES },
      { sourceTag: 'type:host', onlyDependOnLibsWithTags: [...LIBRARIES, 'type:service'] },
      { sourceTag: 'type:page', onlyDependOnLibsWithTags: ['type:domain', 'type:pure'] },
      { sourceTag: 'type:testing', onlyDependOnLibsWithTags: [] },
      { sourceTag: 'type:tool', onlyDependOnLibsWithTags: [...LIBRARIES, 'type:testing', 'type:service'] },
      { sourceTag: 'type:e2e', onlyDependOnLibsWithTags: [...LIBRARIES, 'type:testing', 'type:tool'] },
    ],
  },
];

export default defineConfig(
  { ignores: ['dist', '.cache', '.nx', 'sample', 'out'] },
  js.configs.recommended,
  { files: ['**/*.{ts,tsx}'], extends: [typescript.configs.recommended] },
  {
    files: ['{apps,libs,tools,e2e}/**/*.{ts,tsx}'],
    plugins: { '@nx': nx },
    rules: { '@nx/enforce-module-boundaries': boundaries([]) },
  },
  {
    files: TESTS,
    rules: { '@nx/enforce-module-boundaries': boundaries(['@regdata/testing', '@regdata/sample']) },
  },
  {
    files: ['{apps,libs,tools,e2e}/**/*.{ts,tsx}'],
    ignores: TESTS,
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
  {
    // Nx sees only packages, so Node's own I/O modules are kept out of the pure libraries here.
    files: [
      'libs/{domain,wasm,formats,text,cfr,federal-register,taxonomy,learning,dataset,query,report}/**/*.ts',
    ],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(node:)?(fs|net|https?|child_process|worker_threads)(/|$)' }] },
      ],
    },
  },
);
