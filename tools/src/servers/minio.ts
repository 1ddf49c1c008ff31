import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { LOOPBACK } from './daemon.js';
import { freePort } from './free-port.js';
import { installFromConda } from './install.js';
import { type Site, type TestServer, randomSecret } from './server.js';

/** The idle timeout of the plain HTTP node. MinIO's default is 30 s, which is too long for a test to wait. */
export const PLAIN_S3_IDLE_SECONDS = 3;

/** MinIO: one node with one drive. A MinIO serves either TLS or plain HTTP, so the plain one is a second node. */
export async function startMinio(site: Site): Promise<TestServer> {
  const program = await installFromConda('minio');
  const keys = { REGDATA_S3_ACCESS_KEY: randomSecret(), REGDATA_S3_SECRET_KEY: randomSecret() };

  async function startNode(scheme: 'http' | 'https'): Promise<Omit<TestServer, 'plainEnv'>> {
    const name = `minio-${scheme}`;
    const home = join(site.folder, name);
    const certificates = join(home, 'certificates');
    mkdirSync(certificates, { recursive: true });
    if (scheme === 'https') {
      copyFileSync(site.key, join(certificates, 'private.key'));
      copyFileSync(site.certificate, join(certificates, 'public.crt'));
    }
    const address = `${LOOPBACK}:${await freePort()}`;
    const args = ['server', '--address', address, '--certs-dir', certificates, join(home, 'data')];
    const daemon = site.daemon(name, program, args, {
      PATH: process.env['PATH'],
      HOME: home,
      MINIO_ROOT_USER: keys.REGDATA_S3_ACCESS_KEY,
      MINIO_ROOT_PASSWORD: keys.REGDATA_S3_SECRET_KEY,
      // The console would listen on every interface, and the update check would contact the internet.
      MINIO_BROWSER: 'off',
      MINIO_UPDATE: 'off',
      ...(scheme === 'http' && { MINIO_IDLE_TIMEOUT: `${PLAIN_S3_IDLE_SECONDS}s` }),
    });
    // MinIO listens but refuses requests for a while, so wait until it prints its address instead of for the port.
    const start = (): Promise<void> => daemon.startUntilLogged(`API: ${scheme}://${address}`);
    await start();
    return { daemon, start, env: { ...keys, REGDATA_S3_URL: `${scheme}://${address}` } };
  }

  const plain = await startNode('http');
  const secure = await startNode('https');
  return { ...secure, env: { ...secure.env, REGDATA_S3_CA_FILE: site.authority }, plainEnv: plain.env };
}
