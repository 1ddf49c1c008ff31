// An Nx executor that checks all the projects which are not in the cache with one command. Started once for each project,
// ESLint and the type checker would spend most of their time on loading the same dependencies again.
import { exec } from 'node:child_process';
import { delimiter, join } from 'node:path';
import type { ExecutorContext, TaskGraph } from 'nx/src/devkit-exports.js';

interface Options {
  readonly command: string;
}

interface Result {
  readonly success: boolean;
  readonly terminalOutput: string;
}

function check(
  command: string,
  projects: readonly string[],
  { root, projectsConfigurations }: ExecutorContext,
): Promise<Result> {
  const folders = projects.map((name) => projectsConfigurations.projects[name]!.root);
  const PATH = [join(root, 'node_modules', '.bin'), process.env['PATH']].join(delimiter);
  const options = { cwd: root, env: { ...process.env, PATH }, maxBuffer: Infinity };
  return new Promise((resolve) => {
    exec([command, ...folders].join(' '), options, (error, stdout, stderr) => {
      process.stdout.write(stdout + stderr);
      resolve({ success: error === null, terminalOutput: stdout + stderr });
    });
  });
}

export function checkProject({ command }: Options, context: ExecutorContext): Promise<Result> {
  return check(command, [context.projectName!], context);
}

/** Tasks with the same command pass or fail together. The output names the files at fault. */
export async function checkProjects(
  { tasks }: TaskGraph,
  optionsByTask: Record<string, Options>,
  _overrides: unknown,
  context: ExecutorContext,
): Promise<Record<string, Result>> {
  const results: Record<string, Result> = {};
  for (const command of new Set(Object.values(optionsByTask).map((options) => options.command))) {
    const ids = Object.keys(tasks).filter((id) => optionsByTask[id]!.command === command);
    const result = await check(
      command,
      ids.map((id) => tasks[id]!.target.project),
      context,
    );
    for (const id of ids) results[id] = result;
  }
  return results;
}
