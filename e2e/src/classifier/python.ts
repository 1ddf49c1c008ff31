import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT } from '@regdata/testing';
import { run } from '../regdata.js';

const REFERENCE = join(PROJECT_ROOT, 'tools', 'reference');
const ENVIRONMENT = join(PROJECT_ROOT, '.cache', 'python');
const PYTHON = join(ENVIRONMENT, 'bin', 'python');

async function succeed(program: string, ...args: string[]): Promise<void> {
  const { status, stderr } = await run(program, args, PROJECT_ROOT);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr}`);
}

/** Installs the pinned reference peers from PyPI, unless they are there. */
async function install(): Promise<void> {
  const requirements = join(REFERENCE, 'requirements.txt');
  const installed = join(ENVIRONMENT, 'installed.txt');
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(requirements))) return;
  rmSync(ENVIRONMENT, { recursive: true, force: true });
  await succeed('python3', '-m', 'venv', ENVIRONMENT);
  await succeed(PYTHON, '-m', 'pip', 'install', '--quiet', '--requirement', requirements);
  writeFileSync(installed, readFileSync(requirements));
}

export async function askScikitLearn(request: unknown, folder: string): Promise<unknown> {
  await install();
  const [requestFile, answerFile] = [join(folder, 'request.json'), join(folder, 'answer.json')];
  writeFileSync(requestFile, JSON.stringify(request));
  await succeed(PYTHON, join(REFERENCE, 'scikit_learn.py'), requestFile, answerFile);
  return JSON.parse(readFileSync(answerFile, 'utf8'));
}
