import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { CloudEvent } from '@regdata/domain';
import { isGiven, succeed } from '@regdata/tools/servers';
import { scratchFile } from './chart.js';
import type { Cluster } from './cluster.js';

/** How kcat, a client that shares no code with ours, reaches one of a cluster's topics. */
function connection(cluster: Cluster, event: string): string[] {
  const setting = (name: string): string | undefined => cluster.settings[`REGDATA_KAFKA_${name}`];
  // Before librdkafka 2.6.1, its SCRAM does not work with Kafka 4, and Debian 12 has 2.0.
  const mechanism = isGiven('kafka') ? setting('SASL_MECHANISM')?.toUpperCase() : 'PLAIN';
  const properties = {
    'security.protocol': `${mechanism ? 'sasl_' : ''}${setting('TLS') === 'true' ? 'ssl' : 'plaintext'}`,
    'ssl.ca.location': setting('CA_FILE'),
    'ssl.certificate.location': setting('CERT_FILE'),
    'ssl.key.location': setting('KEY_FILE'),
    'sasl.mechanism': mechanism,
    'sasl.username': setting('USERNAME'),
    'sasl.password': setting('PASSWORD'),
  };
  return [
    ...['-b', setting('BROKERS')!, '-t', cluster.topic(event)],
    ...Object.entries(properties).flatMap(([name, value]) =>
      value === undefined ? [] : ['-X', `${name}=${value}`],
    ),
  ];
}

/** Sends one message. `options` are more of kcat's own. */
export async function inject(
  cluster: Cluster,
  event: string,
  message: string,
  ...options: string[]
): Promise<void> {
  await succeed('kcat', ['-P', ...connection(cluster, event), ...options, scratchFile('message', message)]);
}

/** All that a topic holds now. */
export async function eventsOf(cluster: Cluster, event: string): Promise<CloudEvent[]> {
  const text = await succeed('kcat', ['-C', ...connection(cluster, event), '-o', 'beginning', '-e', '-q']);
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line) as CloudEvent);
}

/** Tells of each event the moment that it arrives. Returns a function that stops. */
export function follow(
  cluster: Cluster,
  event: string,
  onEvent: (event: CloudEvent) => void,
): () => Promise<unknown> {
  const args = [
    '--pdeathsig',
    'KILL',
    'kcat',
    '-C',
    ...connection(cluster, event),
    '-o',
    'beginning',
    '-u',
    '-q',
  ];
  const kcat = spawn('setpriv', args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(kcat, 'exit');
  createInterface(kcat.stdout).on('line', (line) => onEvent(JSON.parse(line) as CloudEvent));
  return () => {
    kcat.kill();
    return ended;
  };
}
