import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomSecret, succeed } from '@regdata/tools/servers';
import { expect, it } from 'vitest';
import { CHART, SERVICES, scratchFile } from '../chart.js';
import { eventsOf } from '../kcat.js';
import { cluster, query } from './running-cluster.js';

export function testMonitoring() {
  it('lets Prometheus scrape all seven, with metrics that promtool accepts', async () => {
    const components = async (expression) =>
      (await query(expression)).map(({ metric }) => metric.component).sort();
    await expect
      .poll(() => components('group by (component) (regdata_consumer_lag and on (instance) up == 1)'))
      .toEqual(SERVICES.toSorted());
    expect(await components('regdata_processed_parts_total > 0')).toEqual([
      'aggregator',
      'classifier',
      'metadata',
      'part-splitter',
      'publisher',
    ]);
    // Each copy of the damaged batch was tried again twice, and the splitter sends one or two.
    const retries = 'regdata_retries_total{reason="error"}';
    expect(await components(`${retries} == 2 or ${retries} == 4`)).toEqual(['metadata']);
    await expect
      .poll(() => components('sum by (component) (regdata_dead_letters_total) == 2'))
      .toContain('classifier');
    expect(await components('time() - regdata_last_publication_timestamp_seconds < 600')).toContain(
      'publisher',
    );
    for (const pod of Object.values(cluster.pods))
      await succeed('sh', ['-c', 'promtool check metrics < "$0"', scratchFile('txt', await pod.metrics())]);
  });

  it('has data for every panel of the dashboard, and for every metric in an alert', async () => {
    const { panels } = JSON.parse(readFileSync(join(CHART, 'files', 'dashboard.json'), 'utf8'));
    const expressions = [
      ...panels.map(({ targets }) =>
        targets[0].expr.replaceAll('$job', 'regdata').replaceAll('$__rate_interval', '1m'),
      ),
      ...readFileSync(join(CHART, 'files', 'alerts.yaml'), 'utf8').match(/\w+\{job=.*?\}/g),
    ];
    for (const expression of expressions) expect(await query(expression), expression).not.toEqual([]);
  });

  it('logs JSON that names the edition and the event', async () => {
    const [{ id, data }] = await eventsOf(cluster, 'year.aggregated');
    expect(cluster.pods.publisher.log).toContainEqual(
      expect.objectContaining({
        level: 'info',
        service: 'publisher',
        eventId: id,
        editionId: data.editionId,
        year: data.year,
      }),
    );
  });

  it('shows no secret in logs or metrics, even of a service whose passwords are refused', async () => {
    const wrong = randomSecret();
    const refused = await cluster.replica('metadata', {
      REGDATA_KAFKA_PASSWORD: cluster.settings.REGDATA_KAFKA_PASSWORD && wrong,
      REGDATA_S3_SECRET_KEY: wrong,
      REGDATA_MONGODB_USERNAME: 'regdata',
      REGDATA_MONGODB_PASSWORD: wrong,
    });
    refused.daemon.start();
    await expect
      .poll(() => refused.log.map(({ server }) => server))
      .toEqual(expect.arrayContaining(['mongodb', 's3']));
    expect([await refused.probe('livenessProbe'), await refused.probe('readinessProbe')]).toEqual([200, 503]);
    await fetch(`${cluster.url}/v1/volumes/${cluster.token}?token=${cluster.token}`);

    const running = cluster.everyPod.filter(({ daemon }) => daemon.isRunning);
    const metrics = await Promise.all(running.map((pod) => pod.metrics()));
    const shown = JSON.stringify([metrics, cluster.everyPod.map(({ log }) => log)]);
    const { REGDATA_KAFKA_PASSWORD, REGDATA_S3_SECRET_KEY, REGDATA_MONGODB_URL } = cluster.settings;
    const secrets = [
      wrong,
      cluster.token,
      REGDATA_KAFKA_PASSWORD,
      REGDATA_S3_SECRET_KEY,
      /:(\w+)@/.exec(REGDATA_MONGODB_URL)?.[1],
    ];
    expect(secrets.filter((secret) => secret && shown.includes(secret))).toEqual([]);
  });
}
