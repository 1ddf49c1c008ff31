import getPort, { portNumbers } from 'get-port';
import { LOOPBACK } from './daemon.js';

/** These ports are below the ephemeral range, so no outgoing connection can take a server's port while it restarts. */
const candidates = portNumbers(20_000 + (process.pid % 100) * 100, 32_000)[Symbol.iterator]();

export function freePort(): Promise<number> {
  // Each port is offered only once, because a server may not yet be listening on the port that it was given.
  return getPort({ host: LOOPBACK, port: { [Symbol.iterator]: () => ({ next: () => candidates.next() }) } });
}
