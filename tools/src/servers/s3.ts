import { randomUUID } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOOPBACK } from './daemon.js';
import { freePort } from './free-port.js';
import { installCeph, succeed } from './install.js';
import { type Site, type TestServer, randomSecret } from './server.js';

/** Ceph's S3 gateway on one node that keeps its objects in memory. No registry packages a MinIO server. */
export async function startS3(site: Site): Promise<TestServer> {
  await installCeph();
  const [secure, plain, monitorPort] = [await freePort(), await freePort(), await freePort()];
  const folder = join(site.folder, 'ceph');
  for (const data of ['mon', 'osd', 'rgw']) mkdirSync(join(folder, data), { recursive: true });
  const fsid = randomUUID();
  const monitor = `v2:${LOOPBACK}:${monitorPort}`;
  const config = join(folder, 'ceph.conf');
  writeFileSync(
    config,
    `[global]
fsid = ${fsid}
mon host = ${monitor}
public addr = ${LOOPBACK}
cluster addr = ${LOOPBACK}
auth cluster required = none
auth service required = none
auth client required = none
ms mon client mode = crc
mon allow pool size one = true
mon data avail crit = 0
osd pool default size = 1
osd pool default min size = 1
osd pool default pg num = 4
osd pool default pgp num = 4
osd crush chooseleaf type = 0
osd objectstore = memstore
memstore device bytes = ${8 * 2 ** 30}
paxos propose interval = 0.1
run dir = ${folder}
admin socket =
crash dir = ${folder}
log file = ${folder}/$name.log
mon cluster log file = ${folder}/cluster.log
mon data = ${folder}/mon
osd data = ${folder}/osd
[client.rgw]
rgw data = ${folder}/rgw
rgw frontends = beast endpoint=${LOOPBACK}:${plain} ssl_endpoint=${LOOPBACK}:${secure} ssl_certificate=${site.identity}
`,
  );
  const ceph = (program: string, ...args: string[]): Promise<string> =>
    succeed(program, ['-c', config, ...args]);
  const monitorMap = join(folder, 'monmap');
  await ceph('monmaptool', '--create', '--addv', 'a', `[${monitor}]`, '--fsid', fsid, monitorMap);
  await ceph('ceph-mon', '--mkfs', '-i', 'a', '--monmap', monitorMap);
  const monitorDaemon = site.daemon('ceph-mon', 'ceph-mon', ['-c', config, '-f', '-i', 'a']);
  monitorDaemon.start();
  await monitorDaemon.untilListening(monitorPort);
  await ceph('ceph', 'osd', 'create');
  await ceph('ceph-osd', '-i', '0', '--mkfs');
  site.daemon('ceph-osd', 'ceph-osd', ['-c', config, '-f', '-i', '0']).start();

  const keys = { REGDATA_S3_ACCESS_KEY: randomSecret(), REGDATA_S3_SECRET_KEY: randomSecret() };
  await ceph(
    'radosgw-admin',
    ...['user', 'create', '--uid', 'regdata', '--display-name', 'regdata'],
    ...['--access-key', keys.REGDATA_S3_ACCESS_KEY, '--secret', keys.REGDATA_S3_SECRET_KEY],
  );
  const daemon = site.daemon('radosgw', 'radosgw', ['-c', config, '-f', '-n', 'client.rgw']);
  const start = (): Promise<void> => {
    daemon.start();
    return daemon.untilListening(secure);
  };
  await start();
  return {
    daemon,
    start,
    plainEnv: { ...keys, REGDATA_S3_URL: `http://${LOOPBACK}:${plain}` },
    env: { ...keys, REGDATA_S3_URL: `https://${LOOPBACK}:${secure}`, REGDATA_S3_CA_FILE: site.authority },
  };
}
