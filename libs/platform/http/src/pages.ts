import { fileURLToPath } from 'node:url';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';

/**
 * The Content Security Policy. A page shows users' text, so only its own files may run or load. Inline styles are
 * allowed because the charts set them.
 */
const POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'";

/**
 * Serves the files of a built web page at the root. Those in `assets` have hashed names, and so are cached for good.
 */
export async function servePages(app: NestFastifyApplication, folder: URL): Promise<void> {
  const { fastifyStatic } = await import('@fastify/static');
  await app.register(fastifyStatic, {
    root: fileURLToPath(folder),
    // Register one route for each existing file, so that a request never supplies a file system path.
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
