import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import type { Edition, Status } from '@regdata/domain';
import { type Daemon, LOOPBACK, TestServers, freePort, randomSecret, succeed } from '../servers/index.js';
import { type Benchmark, REGDATA, scratch, verdict } from './benchmark.js';
import { modelFile, xmlVolumes } from './corpus.js';
import { type Timing, alternate, fromProc } from './timing.js';

const SERVICES = ['text-ingest', 'part-splitter', 'metadata', 'trainer', 'aggregator', 'publisher'];
const SERVER_PROGRAMS = { Kafka: 'java', MongoDB: 'mongod', MinIO: 'minio' };
const TICKS_A_SECOND = 100;

function processorSeconds(pids: readonly (number | undefined)[]): number {
  const ticks = pids.map((pid) =>
    fromProc(pid!, 'stat')
      .replace(/^.*\) /, '')
      .split(' ')
      .slice(11, 13),
  );
  return ticks.flat().reduce((sum, each) => sum + Number(each), 0) / TICKS_A_SECOND;
}

/**
 * Compares one and two single-threaded classifier replicas as they rescore five stored years with a new model, on real
 * Kafka, MongoDB and S3 servers.
 */
export const replicas: Benchmark = async ({ runs }) => {
  const servers = new TestServers();
  try {
    await servers.start();
    const [token, port] = [randomSecret(), await freePort()];
    const url = `http://${LOOPBACK}:${port}`;
    const start = async (name: string): Promise<Daemon> => {
      const own = name === 'text-ingest' ? port : await freePort();
      const settings = {
        REGDATA_TOKEN: token,
        REGDATA_PORT: String(own),
        REGDATA_PUBLIC_URL: url,
        REGDATA_THREADS: '1',
      };
      const [program, ...args] = [...REGDATA, 'service', name];
      const daemon = servers.daemon(`${name}-${own}`, {
        program,
        args,
        env: { PATH: process.env['PATH'], ...servers.settings(), ...settings },
      });
      daemon.start();
      await daemon.until(
        async () => (await fetch(`http://${LOOPBACK}:${own}/readyz`).catch(() => null))?.ok ?? false,
      );
      return daemon;
    };
    const call = async <Answer>(path: string, body?: string | Buffer): Promise<Answer> => {
      const response = await fetch(`${url}/v1/${path}`, {
        ...(body && { method: 'POST', body }),
        headers: { authorization: `Bearer ${token}` },
      });
      assert.ok(response.ok, `${path}: ${response.status}`);
      return (await response.json()) as Answer;
    };
    const services = await Promise.all(SERVICES.map(start));
    await succeed(
      REGDATA[0]!,
      [REGDATA[1]!, 'build', '--server', url, '--cfr', await xmlVolumes(5), '--out', scratch('out')],
      { REGDATA_TOKEN: token },
    );
    // Publishing would take the cores that the classifiers are being timed on.
    await Promise.all(services.slice(-2).map((daemon) => daemon.stop('SIGTERM')));

    let seed = 1;
    const shares: string[] = [];
    const classify = async (count: number): Promise<Timing> => {
      const classifiers = await Promise.all(Array.from({ length: count }, () => start('classifier')));
      const { modelId } = await call<{ modelId: string }>(
        'model-files?name=model',
        readFileSync(await modelFile(++seed)),
      );
      while ((await call<{ state: string }>(`trainings/${modelId}`)).state === 'training')
        await setTimeout(250);
      const everyone = readdirSync('/proc').map(Number).filter(Boolean);
      const running = (program: string): number[] =>
        everyone.filter((pid) => fromProc(pid, 'comm').trim() === program);
      const groups = [
        classifiers.map(({ pid }) => pid),
        everyone,
        ...Object.values(SERVER_PROGRAMS).map(running),
      ];
      const used = (): number[] => groups.map(processorSeconds);
      const [before, started] = [used(), performance.now()];
      const editions = await call<Edition[]>('editions/rescore', JSON.stringify({ modelId }));
      const isDone = ({ years }: Status): boolean =>
        editions.every(({ id }) =>
          years.some(
            ({ editionId, batches }) =>
              editionId === id && batches.total > 0 && batches.classified === batches.total,
          ),
        );
      while (!isDone(await call<Status>('status'))) await setTimeout(500);
      const seconds = (performance.now() - started) / 1000;
      const [own, all, ...byServer] = used().map((after, at) => (after - before[at]!) / seconds);
      const ofServers = Object.keys(SERVER_PROGRAMS).map((name, at) => `${name} ${byServer[at]!.toFixed(2)}`);
      shares[count - 1] =
        `${count}: classifiers use ${own!.toFixed(2)} cores and all else ${(all! - own!).toFixed(2)} (${ofServers.join(', ')})`;
      const kilobytes = classifiers.reduce(
        (sum, { pid }) => sum + Number(/VmHWM:\s+(\d+)/.exec(fromProc(pid!, 'status'))![1]),
        0,
      );
      await Promise.all(classifiers.map((daemon) => daemon.stop('SIGTERM')));
      return { seconds, megabytes: kilobytes / 1024 };
    };
    const { one, two } = await alternate(runs, { one: () => classify(1), two: () => classify(2) });
    const ratio = one.seconds / two.seconds;
    return [
      {
        work: 'Two classifier replicas against one',
        ours: two,
        other: one,
        finding: verdict(`${ratio.toFixed(2)}× as fast`, ratio >= 1.6, '1.6×'),
        agreement: `With ${shares.join('. With ')}`,
      },
    ];
  } finally {
    await servers.stop();
  }
};
