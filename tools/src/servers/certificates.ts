import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOOPBACK } from './daemon.js';
import { succeed } from './install.js';

export interface Certificates {
  readonly authority: string;
  readonly key: string;
  readonly certificate: string;
  /** The servers' key and certificate, in one PEM file. */
  readonly identity: string;
}

/** Makes a certificate authority, and with it a certificate for loopback. */
export async function makeCertificates(folder: string): Promise<Certificates> {
  const file = (name: string): string => join(folder, `${name}.pem`);
  const request = (name: string, ...args: string[]): Promise<string> =>
    succeed('openssl', [
      ...['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '2', '-subj', `/CN=regdata-test-${name}`],
      ...['-keyout', file(`${name}-key`), '-out', file(name), ...args],
    ]);
  await request('authority');
  await request(
    'server',
    ...['-CA', file('authority'), '-CAkey', file('authority-key')],
    ...['-addext', `subjectAltName=IP:${LOOPBACK}`, '-addext', 'basicConstraints=CA:FALSE'],
  );
  writeFileSync(
    file('identity'),
    Buffer.concat(['server-key', 'server'].map((name) => readFileSync(file(name)))),
  );
  return {
    authority: file('authority'),
    key: file('server-key'),
    certificate: file('server'),
    identity: file('identity'),
  };
}
