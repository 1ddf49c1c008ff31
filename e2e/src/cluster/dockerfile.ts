import { cpSync, mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PROJECT_ROOT } from '@regdata/testing';
import { expectSuccess, plainEnvironment, run } from '../regdata.js';

/** What `deploy/Dockerfile` adds to its base image. */
export interface Image {
  /** Stands for `/`. */
  root: string;
  workdir: string;
  env: Record<string, string>;
  user?: string;
  packages?: string[];
  entrypoint?: string[];
}

/**
 * Follows the Dockerfile without Docker: each stage is a folder, and this machine's Node stands for the base image.
 * `folder` must be outside the project, or Node would find there a package that the image lacks.
 */
export async function followDockerfile(folder: string): Promise<Image> {
  const stages = new Map<string, Image>();
  let stage: Image | undefined;
  const lines = readFileSync(join(PROJECT_ROOT, 'deploy', 'Dockerfile'), 'utf8').split('\n');
  for (const line of lines.filter((text) => /^[^#]/.test(text))) {
    const [instruction, ...words] = line.split(' ');
    if (instruction === 'FROM') {
      stage = { root: join(folder, `stage-${stages.size}`), workdir: '/', env: {} };
      stages.set(words[2] ?? 'last', stage);
      continue;
    }
    const current = stage!;
    if (instruction === 'WORKDIR')
      mkdirSync(join(current.root, (current.workdir = words[0]!)), { recursive: true });
    else if (instruction === 'COPY') copy(words, stages, join(current.root, current.workdir));
    // System packages are the machine's, and are only noted.
    else if (line.startsWith('RUN apt-get '))
      current.packages = /install (?:--\S+ )*(.*?) &&/.exec(line)![1]!.split(' ');
    else if (instruction === 'RUN') await shell(words.join(' '), join(current.root, current.workdir));
    else if (instruction === 'ENV')
      Object.assign(current.env, Object.fromEntries(words.map((pair) => pair.split('='))));
    else if (instruction === 'USER') current.user = words[0];
    else if (instruction === 'ENTRYPOINT') current.entrypoint = JSON.parse(words.join(' ')) as string[];
    else if (instruction !== 'EXPOSE')
      throw new Error(`The test cannot follow this line of the Dockerfile: ${line}`);
  }
  for (const { root } of stages.values()) if (root !== stage!.root) rmSync(root, { recursive: true });
  return stage!;
}

function copy(words: readonly string[], stages: ReadonlyMap<string, Image>, workdir: string): void {
  const from = /^--from=(.+)/.exec(words[0]!)?.[1];
  const target = join(workdir, words.at(-1)!);
  for (const path of words.slice(from ? 1 : 0, -1)) {
    const source = join(from ? stages.get(from)!.root : PROJECT_ROOT, path);
    const destination = statSync(source).isDirectory() ? target : join(target, basename(path));
    cpSync(source, destination, { recursive: true, verbatimSymlinks: true });
  }
}

async function shell(command: string, cwd: string): Promise<void> {
  expectSuccess(await run('sh', ['-c', command], cwd, plainEnvironment()));
}
