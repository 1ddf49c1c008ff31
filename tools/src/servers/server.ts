import { randomBytes } from 'node:crypto';
import type { Certificates } from './certificates.js';
import type { Daemon } from './daemon.js';

export type Environment = Readonly<Record<string, string>>;

/** A real server that the tests have started. It requires TLS and a password. */
export interface TestServer {
  /** The environment variables that a service needs to connect to the server. */
  readonly env: Environment;
  /** The variables for connecting without TLS. They equal `env` if the server has no such port. */
  readonly plainEnv: Environment;
  /** The process that clients talk to. */
  readonly daemon: Daemon;
  /** Starts or restarts that process with its existing data, and waits until it is ready. */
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
