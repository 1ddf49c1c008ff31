import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';

export interface Timing {
  readonly seconds: number;
  /** The sum of the peaks of a process and its children. */
  readonly megabytes: number;
  /** Of a command that ran alone. */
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

/** Of all the children that have ended. Linux counts it in hundredths of a second. */
function childrenSeconds(): number {
  const [user, system] = fromProc(process.pid, 'stat')
    .replace(/^.*\) /, '')
    .split(' ')
    .slice(13);
  return (Number(user) + Number(system)) / 100;
}

/** Runs a command on the first two cores, with its standard output in a file, and no setting of the shell's to slow it. */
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
  let complaints = '';
  child.stderr!.on('data', (text) => (complaints += String(text)));
  if (showsProgress) child.stderr!.pipe(process.stderr, { end: false });
  const [status] = (await once(child, 'close')) as [number | null];
  const seconds = (performance.now() - started) / 1000;
  clearInterval(sampling);
  closeSync(file);
  if (status !== 0) throw new Error(`${command.join(' ')} ended with ${String(status)}:\n${complaints}`);
  const megabytes = [...peaks.values()].reduce((sum, peak) => sum + peak, 0) / 1024;
  return { seconds, megabytes, processorSeconds: childrenSeconds() - spent };
}

/** Of commands that were started at once. */
export async function timeTogether(running: readonly Promise<Timing>[]): Promise<Timing> {
  const timings = await Promise.all(running);
  return {
    seconds: Math.max(...timings.map(({ seconds }) => seconds)),
    megabytes: timings.reduce((sum, { megabytes }) => sum + megabytes, 0),
  };
}

/** Runs each in turn, and again, so that a slow minute of the machine falls on all alike. Gives their medians. */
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
