import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import mongoose from 'mongoose';
import { LOOPBACK } from './daemon.js';
import { freePort } from './free-port.js';
import { installFromConda } from './install.js';
import { type Site, type TestServer, randomSecret } from './server.js';

const USER = 'regdata';

/** MongoDB: one node, with no replica set. */
export async function startMongodb(site: Site): Promise<TestServer> {
  const port = await freePort();
  const data = join(site.folder, 'mongodb');
  mkdirSync(data);
  const daemon = site.daemon('mongodb', await installFromConda('mongod'), [
    ...['--dbpath', data, '--bind_ip', LOOPBACK, '--port', String(port), '--nounixsocket', '--auth'],
    ...['--tlsMode', 'requireTLS', '--tlsCertificateKeyFile', site.identity],
    ...['--tlsCAFile', site.authority, '--tlsAllowConnectionsWithoutCertificates'],
    ...['--wiredTigerCacheSizeGB', '0.25'],
  ]);
  const start = (): Promise<void> => {
    daemon.start();
    return daemon.untilListening(port);
  };
  await start();

  const password = randomSecret();
  const client = new mongoose.mongo.MongoClient(`mongodb://${LOOPBACK}:${port}`, {
    tls: true,
    tlsCAFile: site.authority,
  });
  await client
    .db('admin')
    .command({ createUser: USER, pwd: password, roles: ['readWriteAnyDatabase'] })
    .finally(() => client.close());
  const env = {
    REGDATA_MONGODB_URL: `mongodb://${USER}:${password}@${LOOPBACK}:${port}`,
    REGDATA_MONGODB_TLS: 'true',
    REGDATA_MONGODB_CA_FILE: site.authority,
  };
  return { daemon, start, env, plainEnv: env };
}
