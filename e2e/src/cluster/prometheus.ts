import { join } from 'node:path';
import { LOOPBACK, type TestServers, freePort } from '@regdata/tools/servers';
import { CHART, scratchFile } from './chart.js';
import type { Pod } from './pod.js';

export interface Sample {
  readonly metric: Record<string, string>;
  readonly value: [number, string];
}

/** Starts a real Prometheus on the pods, with the chart's alert rules. Returns a function that asks it. */
export async function startPrometheus(
  servers: TestServers,
  pods: readonly Pod[],
): Promise<(query: string) => Promise<Sample[]>> {
  const config = {
    global: { scrape_interval: '4s', evaluation_interval: '1s' },
    rule_files: [join(CHART, 'files', 'alerts.yaml')],
    scrape_configs: [
      { job_name: 'regdata', static_configs: [{ targets: pods.map(({ url }) => new URL(url).host) }] },
    ],
  };
  const address = `${LOOPBACK}:${await freePort()}`;
  const daemon = servers.daemon('prometheus', {
    program: 'prometheus',
    args: [
      `--config.file=${scratchFile('yaml', JSON.stringify(config))}`,
      `--storage.tsdb.path=${join(servers.folder, 'prometheus')}`,
      `--web.listen-address=${address}`,
    ],
  });
  daemon.start();
  await daemon.until(() => daemon.log.includes('Server is ready'));
  return async (query) => {
    const response = await fetch(
      `http://${address}/api/v1/query?${new URLSearchParams({ query }).toString()}`,
    );
    if (!response.ok) throw new Error(`${query}: ${await response.text()}`);
    return ((await response.json()) as { data: { result: Sample[] } }).data.result;
  };
}
