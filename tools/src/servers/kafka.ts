import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOOPBACK } from './daemon.js';
import { freePort } from './free-port.js';
import { installKafka, succeed } from './install.js';
import { type Site, type TestServer, randomSecret } from './server.js';

const USER = 'regdata';
const CLUSTER_ID = 'cmVnZGF0YS10ZXN0LWlkcw';

/** Apache Kafka: one node in KRaft mode. */
export async function startKafka(site: Site): Promise<TestServer> {
  const [secure, plain, controller] = [await freePort(), await freePort(), await freePort()];
  const listeners = `SASL_SSL://${LOOPBACK}:${secure},PLAINTEXT://${LOOPBACK}:${plain}`;
  const password = randomSecret();
  const properties = {
    'process.roles': 'broker,controller',
    'node.id': 1,
    'controller.quorum.voters': `1@${LOOPBACK}:${controller}`,
    'controller.listener.names': 'CONTROLLER',
    listeners: `${listeners},CONTROLLER://${LOOPBACK}:${controller}`,
    'advertised.listeners': listeners,
    'listener.security.protocol.map': 'SASL_SSL:SASL_SSL,PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT',
    'sasl.enabled.mechanisms': 'SCRAM-SHA-512,PLAIN',
    'listener.name.sasl_ssl.plain.sasl.jaas.config': `org.apache.kafka.common.security.plain.PlainLoginModule required user_${USER}="${password}";`,
    'listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config':
      'org.apache.kafka.common.security.scram.ScramLoginModule required;',
    'ssl.keystore.type': 'PEM',
    'ssl.keystore.location': site.identity,
    'log.dirs': join(site.folder, 'kafka'),
    'auto.create.topics.enable': false,
    'offsets.topic.replication.factor': 1,
    'offsets.topic.num.partitions': 1,
    'group.initial.rebalance.delay.ms': 0,
    // A restarted broker cannot register until its old session has expired, so sessions are kept short.
    'broker.heartbeat.interval.ms': 500,
    'broker.session.timeout.ms': 6000,
  };
  const config = join(site.folder, 'kafka.properties');
  writeFileSync(
    config,
    Object.entries(properties)
      .map(([name, value]) => `${name}=${String(value)}\n`)
      .join(''),
  );

  const java = [
    '-Xmx512m',
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    '-cp',
    join(await installKafka(), '*'),
  ];
  await succeed('java', [
    ...[...java, 'kafka.tools.StorageTool', 'format', '--cluster-id', CLUSTER_ID, '--config', config],
    ...['--add-scram', `SCRAM-SHA-512=[name=${USER},password=${password}]`],
  ]);
  const daemon = site.daemon('kafka', 'java', [...java, 'kafka.Kafka', config]);
  const start = (): Promise<void> => daemon.startUntilLogged('Kafka Server started');
  await start();
  return {
    daemon,
    start,
    plainEnv: { REGDATA_KAFKA_BROKERS: `${LOOPBACK}:${plain}` },
    env: {
      REGDATA_KAFKA_BROKERS: `${LOOPBACK}:${secure}`,
      REGDATA_KAFKA_TLS: 'true',
      REGDATA_KAFKA_CA_FILE: site.authority,
      REGDATA_KAFKA_SASL_MECHANISM: 'scram-sha-512',
      REGDATA_KAFKA_USERNAME: USER,
      REGDATA_KAFKA_PASSWORD: password,
    },
  };
}
