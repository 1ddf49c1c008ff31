import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { serveOpenApi, servePages } from '@regdata/http';
import { packageVersion } from '@regdata/service-kit';

/** The built explorer lies in `dist`, beside every bundle. */
const EXPLORER_FOLDER = new URL('./explorer/', import.meta.url);

/** Serves the explorer at the root, and the description of the app's routes at `/docs`. */
export async function serveExplorerAndDocs(app: NestFastifyApplication): Promise<void> {
  await serveOpenApi(app, packageVersion());
  await servePages(app, EXPLORER_FOLDER);
}
