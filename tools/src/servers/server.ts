import { randomBytes } from 'node:crypto';
import type { Certificates } from './certificates.js';
import type { Daemon } from './daemon.js';

export type Environment = Readonly<Record<string, string>>;

/** A real server that the tests have started. It asks for TLS and a password. */
export interface TestServer {
  /** How a service reaches it. */
  readonly env: Environment;
  /** How a service reaches it without TLS, where it has such a port too. */
  readonly plainEnv: Environment;
  /** The process that clients talk to. */
  readonly daemon: Daemon;
  /** Starts that process, with the data that it had, and waits until it serves. */
  start(): Promise<void>;
}

/** Where a server keeps its files and finds its certificate. `daemon` records each process, so that all get stopped. */
export interface Site extends Certificates {
  readonly folder: string;
  daemon(name: string, program: string, args: readonly string[], env?: NodeJS.ProcessEnv): Daemon;
}

export function randomSecret(): string {
  return randomBytes(16).toString('hex');
}
