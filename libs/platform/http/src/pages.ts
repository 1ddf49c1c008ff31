import { fileURLToPath } from 'node:url';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';

/** A page shows users' text, so nothing but its own files may run or load. Charts set styles on their elements. */
const POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'";

/** Serves the files of a built web page at the root. Those in `assets` have their checksums in their names. */
export async function servePages(app: NestFastifyApplication, folder: URL): Promise<void> {
  const { fastifyStatic } = await import('@fastify/static');
  await app.register(fastifyStatic, {
    root: fileURLToPath(folder),
    // A route for each file that is there, so that no request names a path.
    wildcard: false,
    preCompressed: true,
    decorateReply: false,
    cacheControl: false,
    setHeaders: (reply, path) =>
      void reply.headers({
        'content-security-policy': POLICY,
        'cache-control': /index\.html/.test(path) ? 'no-cache' : 'public, max-age=31536000, immutable',
      }),
  });
}
