import type { AddressInfo } from 'node:net';
import { SetupError } from '@regdata/domain';
import { createHttpApp, serveOpenApi, servePages } from '@regdata/http';
import { ReadApi } from '@regdata/publisher/api';
import { Releases } from '@regdata/publisher/reading';
import { pino } from 'pino';
import { EXPLORER } from './explorer-folder.js';
import { storeModule } from './store-module.js';

export interface ServeOptions {
  readonly store: string;
  readonly host: string;
  readonly port: number;
}

/** Serves the read API and the explorer until SIGINT or SIGTERM. */
export async function serve({ store, host, port }: ServeOptions, version: string): Promise<void> {
  const { root, close } = await storeModule(store, ReadApi);
  const serializers = { error: String, stack: (error: Error) => error.stack };
  const log = pino({ level: 'warn', base: null, serializers }, process.stderr);
  const app = await createHttpApp(root, {
    token: undefined,
    log,
    isStarting: () => false,
    serversDown: () => Promise.resolve([]),
  });
  try {
    await serveOpenApi(app, version);
    await servePages(app, EXPLORER);
    const { years } = await app.get(Releases).open();
    await app.listen(port, host).catch((error: unknown) => {
      if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
      throw new SetupError(`Port ${port} is in use; pass another --port, or 0 for any that is free`);
    });
    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    const url = urlOf(app.getHttpServer().address() as AddressInfo);
    const span =
      [...new Set([years[0], years.at(-1)].map((each) => each?.year))].join(' to ') || 'no year yet';
    console.log(
      `Serving ${store} (${span}). Ctrl-C stops it.\n\n  Explorer  ${url}/\n  API       ${url}/docs`,
    );
    await stopped;
    // A download can take minutes, and whoever pressed Ctrl-C does not want to wait for it.
    app.getHttpServer().closeAllConnections();
  } finally {
    await app.close();
    await close();
  }
}

function urlOf({ address, family, port }: AddressInfo): string {
  const host =
    address === '0.0.0.0' || address === '::' ? 'localhost' : family === 'IPv6' ? `[${address}]` : address;
  return `http://${host}:${port}`;
}
