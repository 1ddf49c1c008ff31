import getPort, { portNumbers } from 'get-port';
import { LOOPBACK } from './daemon.js';

/** Below the range of outgoing connections, so that none takes a server's port while it restarts. */
const candidates = portNumbers(20_000 + (process.pid % 100) * 100, 32_000)[Symbol.iterator]();

export function freePort(): Promise<number> {
  // Each port is offered once, as a server may not yet listen on the one that it was given.
  return getPort({ host: LOOPBACK, port: { [Symbol.iterator]: () => ({ next: () => candidates.next() }) } });
}
