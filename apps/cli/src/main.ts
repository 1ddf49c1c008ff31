#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { createProgram } from './program.js';

const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
  version: string;
};

/** A fault in the input or the system needs only its message. Anything else is our bug, and its stack helps. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { code } = error as NodeJS.ErrnoException;
  const isExpected =
    ['InputError', 'ServerError'].includes(error.name) || /^(E[A-Z]+|SQLITE_\w+)$/.test(code ?? '');
  return isExpected ? error.message : (error.stack ?? error.message);
}

try {
  await createProgram(version).parseAsync();
} catch (error) {
  console.error(describe(error));
  process.exitCode = 1;
}
