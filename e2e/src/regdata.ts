import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { PROJECT_ROOT } from '@regdata/testing';
import { parse } from 'csv-parse/sync';
import { ZipFile } from 'yazl';

const COMMAND = join(PROJECT_ROOT, 'dist', 'regdata.js');

export interface Ended {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function run(
  program: string,
  args: readonly string[],
  cwd: string,
  env = process.env,
): Promise<Ended> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
}

/** What to give Node to run the built command. `preload` is JavaScript that runs in its process first. */
export function nodeArguments(args: readonly string[], preload?: string): string[] {
  return [
    ...(preload ? ['--import', `data:text/javascript,${encodeURIComponent(preload)}`] : []),
    COMMAND,
    ...args,
  ];
}

export function regdata(args: readonly string[], cwd: string, preload?: string): Promise<Ended> {
  return run(process.execPath, nodeArguments(args, preload), cwd);
}

/** Throws with all that a command said, unless it succeeded. */
export function expectSuccess({ status, stdout, stderr }: Ended): void {
  assert.equal(status, 0, `It ended with ${String(status)}:\n${stdout}${stderr}`);
}

export function zipOf(
  entries: Iterable<readonly [string, string | Buffer]>,
  options?: { compress?: boolean },
): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, content] of entries) zip.addBuffer(Buffer.from(content), name, options);
  zip.end();
  return buffer(zip.outputStream);
}

export function readCsv(...path: string[]): Record<string, string>[] {
  return parse(readFileSync(join(...path)), { columns: true });
}

/** The SHA-256 of every file under a folder, hidden ones too, by relative path. */
export function checksums(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(
    paths.sort().map((path) => [
      path,
      createHash('sha256')
        .update(readFileSync(join(folder, path)))
        .digest('hex'),
    ]),
  );
}

/** A user's shell: without what npm, Nx and vitest set for this test run, such as our own node_modules on the PATH. */
export function plainEnvironment(): NodeJS.ProcessEnv {
  const ours = /^(npm_(package|lifecycle|command|config_local_prefix)|NX_|NODE_ENV|NODE_PATH|VITEST)/;
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.test(name))),
    PATH: process.env['PATH']!.split(':')
      .filter((folder) => !folder.includes('node_modules'))
      .join(':'),
  };
}
