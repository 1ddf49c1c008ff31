import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT, scratchFolders } from '@regdata/testing';
import { expect, it } from 'vitest';
import { environmentSchema } from './environment.js';
import { createLog } from './log.js';
import { readSettings } from './settings.js';

const PEM = join(scratchFolders()(), 'ca.pem');
writeFileSync(PEM, '-----BEGIN CERTIFICATE-----\n');
const LEAST = {
  REGDATA_KAFKA_BROKERS: 'a:9092, b:9093',
  REGDATA_S3_URL: 'http://minio:9000',
  REGDATA_S3_ACCESS_KEY: 'key',
  REGDATA_S3_SECRET_KEY: 'hidden-1\n',
  REGDATA_MONGODB_URL: 'mongodb://user:hidden-2@a:1,b:2/named?replicaSet=x',
};

it('needs only the addresses and keys, and listens on loopback', () => {
  expect(readSettings({ ...LEAST, REGDATA_PORT: '', REGDATA_PROT: '1', HOME: '/' })).toMatchObject({
    host: '127.0.0.1',
    port: 8080,
    kafka: { brokers: ['a:9092', 'b:9093'], tls: undefined, sasl: undefined },
    s3: { secretKey: 'hidden-1' },
    mongodb: { database: 'named' },
    unknown: ['REGDATA_PROT'],
  });
});

it('names every missing variable at once', () => {
  expect(() => readSettings({}, ['REGDATA_TOKEN'])).toThrow(
    [
      ...Object.keys(LEAST).map((name) => `${name} must be set`),
      'REGDATA_TOKEN must be set for this service',
    ].join('\n'),
  );
});

it.each([
  ['REGDATA_PORT', 'tcp://hidden:80', 'REGDATA_PORT must be a whole number from 1 to 65535'],
  ['REGDATA_THREADS', '0', 'REGDATA_THREADS must be a whole number from 1 to 256'],
  ['REGDATA_TOKEN', 'hidden', 'REGDATA_TOKEN must be 16 or more'],
  ['REGDATA_KAFKA_BROKERS', 'kafka://hidden', 'REGDATA_KAFKA_BROKERS must be host:port'],
  ['REGDATA_KAFKA_TLS', 'hidden', 'REGDATA_KAFKA_TLS must be true or false'],
  [
    'REGDATA_KAFKA_PASSWORD',
    'hidden',
    'REGDATA_KAFKA_SASL_MECHANISM must be set, because REGDATA_KAFKA_PASSWORD is',
  ],
  ['REGDATA_KAFKA_CA_FILE', PEM, 'REGDATA_KAFKA_CA_FILE needs REGDATA_KAFKA_TLS=true'],
  ['REGDATA_S3_CA_FILE', PEM, 'REGDATA_S3_CA_FILE needs https://'],
  ['REGDATA_MONGODB_CA_FILE', '/hidden', 'REGDATA_MONGODB_CA_FILE names a file that cannot be read (ENOENT)'],
  [
    'REGDATA_MONGODB_CA_FILE',
    join(PROJECT_ROOT, 'package.json'),
    'REGDATA_MONGODB_CA_FILE names a file that is not PEM',
  ],
  ['REGDATA_MONGODB_URL', 'postgres://user:hidden@a', 'REGDATA_MONGODB_URL must begin with mongodb://'],
  ['REGDATA_S3_URL', 'https://key:hidden@minio', 'REGDATA_S3_URL must be like'],
  ['REGDATA_PUBLIC_URL', 'hidden.example.org', 'REGDATA_PUBLIC_URL must be like'],
])('refuses a bad %s without repeating it', (name, value, message) => {
  const read = () => readSettings({ ...LEAST, [name]: value });
  expect(read).toThrow(message);
  expect(read).not.toThrow('hidden');
});

it('keeps secrets out of a logged error, its stack and a path', () => {
  const lines = [];
  const error = new Error(`Cannot use ${LEAST.REGDATA_MONGODB_URL} or hidden-1`);
  createLog('a', readSettings(LEAST), { write: (line) => lines.push(line) }).error(
    { error, stack: error, path: '/hidden-1' },
    'Failed',
  );
  expect(lines.join()).not.toContain('hidden');
  expect(JSON.parse(lines[0])).toMatchObject({
    level: 'error',
    service: 'a',
    error: expect.stringContaining('user:[secret]@a:1'),
  });
});

it('has every variable in the manual', () => {
  const manual = readFileSync(join(PROJECT_ROOT, 'docs', 'operations.md'), 'utf8');
  expect(Object.keys(environmentSchema.shape).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
