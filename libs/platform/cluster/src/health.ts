import { setTimeout } from 'node:timers/promises';

/** Within a Kubernetes probe's and a scrape's own time limits. */
const ANSWER_MS = 3000;

export interface Server {
  check(): Promise<void>;
}

export interface ConsumerState {
  readonly isConsuming: boolean;
  readonly silentMs: number;
}

/** Lets callers share a question while it is open, so that a server that hangs is not asked ever more often. */
export function withDeadline<Answer>(ask: () => Promise<Answer>): () => Promise<Answer | undefined> {
  let open: Promise<Answer | undefined> | undefined;
  return () => {
    open ??= ask()
      .catch(() => undefined)
      .finally(() => (open = undefined));
    return Promise.race([open, setTimeout(ANSWER_MS, undefined, { ref: false })]);
  };
}

/** What the probes answer. */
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

  /** False once the consumer has long been cut off from its group, whatever the reason: a restart may cure it. */
  get isLive(): boolean {
    return (this.consumer?.silentMs ?? 0) < this.livenessMs;
  }

  /** Asks each server now. */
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
