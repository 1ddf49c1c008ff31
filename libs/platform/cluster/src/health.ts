import { setTimeout } from 'node:timers/promises';

/** How long to wait for an answer. It is within the timeouts of a Kubernetes probe and of a Prometheus scrape. */
const ANSWER_MS = 3000;

export interface Server {
  check(): Promise<void>;
}

export interface ConsumerState {
  readonly isConsuming: boolean;
  readonly silentMs: number;
}

/**
 * Wraps `ask` so that it gives `undefined` on an error or a timeout. Concurrent callers share one call in flight, so
 * that requests do not pile up on a server that hangs.
 */
export function withDeadline<Answer>(ask: () => Promise<Answer>): () => Promise<Answer | undefined> {
  let open: Promise<Answer | undefined> | undefined;
  return () => {
    open ??= ask()
      .catch(() => undefined)
      .finally(() => (open = undefined));
    return Promise.race([open, setTimeout(ANSWER_MS, undefined, { ref: false })]);
  };
}

/** The state that the liveness and readiness probes report. */
export class Health {
  phase: 'starting' | 'running' | 'stopping' = 'starting';
  consumer: ConsumerState | undefined;
  private readonly checks: [string, () => Promise<true | undefined>][];

  constructor(
    servers: Readonly<Record<string, Server>>,
    private readonly livenessMs: number,
  ) {
    this.checks = Object.entries(servers).map(([name, server]) => [
      name,
      withDeadline(() => server.check().then(() => true as const)),
    ]);
  }

  /**
   * False once the consumer has been out of touch with its group for too long, for any reason: a restart may fix it.
   */
  get isLive(): boolean {
    return (this.consumer?.silentMs ?? 0) < this.livenessMs;
  }

  /** Checks each server now, and returns whether it is up. */
  async servers(): Promise<Record<string, boolean>> {
    const answers = this.checks.map(async ([name, check]) => [
      name,
      this.phase !== 'starting' && (await check()) === true,
    ]);
    return Object.fromEntries(await Promise.all(answers)) as Record<string, boolean>;
  }

  async serversAreUp(): Promise<boolean> {
    return Object.values(await this.servers()).every(Boolean);
  }

  /** The service is ready when all of these hold. */
  async readiness(): Promise<Record<string, boolean>> {
    const servers = await this.servers();
    return { running: this.phase === 'running', consumer: this.consumer?.isConsuming ?? false, ...servers };
  }
}
