import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';

export interface Timing {
  readonly seconds: number;
  /** The sum of the peak resident memory of a process and of each of its children. */
  readonly megabytes: number;
  /** The CPU time. It is valid only for a command that ran alone. */
  readonly processorSeconds?: number;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export function fromProc(pid: number, path: string): string {
  try {
    return readFileSync(`/proc/${pid}/${path}`, 'utf8');
  } catch {
    return '';
  }
}

/** The CPU time of all child processes that have exited. Linux counts it in hundredths of a second. */
function childrenSeconds(): number {
  const [user, system] = fromProc(process.pid, 'stat')
    .replace(/^.*\) /, '')
    .split(' ')
    .slice(13);
  return (Number(user) + Number(system)) / 100;
}

/**
 * Times a command on the first two cores, with its standard output going to a file. It inherits only PATH, so that no
 * other environment variable can affect its speed.
 */
export async function time(
  command: readonly string[],
  output: string,
  { showsProgress = false } = {},
): Promise<Timing> {
  const file = openSync(output, 'w');
  const peaks = new Map<number, number>();
  const sample = (pid: number): void => {
    const kilobytes = /VmHWM:\s+(\d+)/.exec(fromProc(pid, 'status'))?.[1];
    if (kilobytes) peaks.set(pid, Number(kilobytes));
    for (const child of fromProc(pid, `task/${pid}/children`).match(/\d+/g) ?? []) sample(Number(child));
  };
  const [started, spent] = [performance.now(), childrenSeconds()];
  const child = spawn('taskset', ['--cpu-list', '0,1', ...command], {
    stdio: ['ignore', file, 'pipe'],
    env: { PATH: process.env['PATH'] },
  });
  const sampling = setInterval(() => sample(child.pid!), 50);
  let stderr = '';
  child.stderr!.on('data', (text) => (stderr += String(text)));
  if (showsProgress) child.stderr!.pipe(process.stderr, { end: false });
  const [status] = (await once(child, 'close')) as [number | null];
  const seconds = (performance.now() - started) / 1000;
  clearInterval(sampling);
  closeSync(file);
  if (status !== 0) throw new Error(`${command.join(' ')} exited with status ${String(status)}:\n${stderr}`);
  const megabytes = [...peaks.values()].reduce((sum, peak) => sum + peak, 0) / 1024;
  return { seconds, megabytes, processorSeconds: childrenSeconds() - spent };
}

/** Combines the timings of commands that were started at the same time. */
export async function timeTogether(running: readonly Promise<Timing>[]): Promise<Timing> {
  const timings = await Promise.all(running);
  return {
    seconds: Math.max(...timings.map(({ seconds }) => seconds)),
    megabytes: timings.reduce((sum, { megabytes }) => sum + megabytes, 0),
  };
}

/** Runs the contenders in alternation, so that a slow spell of the machine affects all alike. Returns their medians. */
export async function alternate<Name extends string>(
  runs: number,
  contenders: Record<Name, () => Promise<Timing>>,
): Promise<Record<Name, Timing>> {
  const entries = Object.entries<() => Promise<Timing>>(contenders).map(([name, run]) => ({
    name,
    run,
    timings: [] as Timing[],
  }));
  for (let round = 0; round < runs; round++)
    for (const { run, timings } of entries) timings.push(await run());
  return Object.fromEntries(
    entries.map(({ name, timings }) => [
      name,
      {
        seconds: median(timings.map(({ seconds }) => seconds)),
        megabytes: median(timings.map(({ megabytes }) => megabytes)),
      },
    ]),
  ) as Record<Name, Timing>;
}
