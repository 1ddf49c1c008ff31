import type { Logger } from 'pino';

/** What an HTTP app asks of the process that hosts it. */
export interface HttpContext {
  /** Without one, nothing can be written. */
  readonly token: string | undefined;
  readonly log: Pick<Logger, 'debug' | 'info' | 'warn' | 'error'>;
  isStarting(): boolean;
  /** The names of the servers that cannot be reached now. */
  serversDown(): Promise<string[]>;
  countRequest?(labels: { method: string; route: string; status: number }): void;
}
