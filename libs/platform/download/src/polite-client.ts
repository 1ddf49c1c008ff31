import { setTimeout } from 'node:timers/promises';
import { fetchThroughProxy } from './proxy.js';

const MAX_REDIRECTS = 5;
const LONGEST_BACKOFF_MS = 120_000;
/** A server that asks for longer is better tried another day. */
const LONGEST_RETRY_AFTER_MS = 3_600_000;
/** One that has never answered is most likely out of reach from here. */
const TRIES_AT_A_SILENT_HOST = 3;
const REDIRECTS = [301, 302, 303, 307, 308];
/** Those from 520 on are Cloudflare's, which stands before govinfo. */
const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524];
const LONGEST_REASON_BYTES = 10_000;

export interface Politeness {
  /** The only origins that are ever contacted, by a request or by a redirect. */
  readonly origins: readonly string[];
  readonly userAgent: string;
  /** The least time between the starts of two requests. */
  readonly intervalMs: number;
  /** The wait after a first failure. Each is twice the last. */
  readonly backoffMs: number;
  /** Failures in a row, with nothing gained, before a file is given up. */
  readonly attempts: number;
  /** How long a server may be silent. */
  readonly timeoutMs: number;
  readonly onWait?: (message: string) => void;
}

/** A download that failed for good. Its message names the address. */
export class DownloadError extends Error {
  override readonly name = 'DownloadError';
}

/** A failure that another try may get past. */
export class PassingFault extends Error {
  /** Set where the try brought part of the file, and so does not count against it. */
  hasGained = false;

  constructor(
    message: string,
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}

export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly wasRedirected: boolean;
  /** Must be read, or `discard` called. */
  body(): AsyncGenerator<Uint8Array>;
  discard(): void;
}

/** Makes one request at a time, no faster than allowed, and waits when a server asks it to. */
export class PoliteClient {
  private nextStart = 0;
  private fetching: ReturnType<typeof fetchThroughProxy> | undefined;
  private readonly answered = new Set<string>();

  constructor(private readonly limits: Politeness) {}

  /** Repeats `attempt` while it throws a {@link PassingFault}. */
  async persist<Result>(url: string, attempt: () => Promise<Result>): Promise<Result> {
    const { attempts, backoffMs, onWait } = this.limits;
    for (let failures = 0; ;) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof PassingFault)) throw error;
        failures = error.hasGained ? 1 : failures + 1;
        const asked = error.retryAfterMs ?? 0;
        if (asked > LONGEST_RETRY_AFTER_MS)
          throw new DownloadError(
            `${url}: ${error.message}, and asks to be left for ${Math.round(asked / 60_000)} minutes`,
          );
        if (failures >= (this.answered.has(new URL(url).origin) ? attempts : TRIES_AT_A_SILENT_HOST))
          throw new DownloadError(`${url}: ${error.message}, in ${failures} tries`);
        const wait = Math.max(asked, Math.min(backoffMs * 2 ** (failures - 1), LONGEST_BACKOFF_MS));
        onWait?.(`${url}: ${error.message}. Waiting ${Math.ceil(wait / 1000)} s.`);
        this.nextStart = Math.max(this.nextStart, performance.now() + wait);
      }
    }
  }

  /** One try. `null` means that there is no such file, and `onMissing` is then told any reason that came as JSON. */
  async get(
    url: string,
    headers: Readonly<Record<string, string>>,
    onMissing?: (reason: string) => void,
  ): Promise<Answer | null> {
    let target = new URL(url);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      if (!this.limits.origins.includes(target.origin))
        throw new DownloadError(
          `${url}: it leads to ${target.protocol}//${target.host}, which is not among the configured hosts`,
        );
      const answer = await this.send(target, headers, redirects > 0);
      const { status } = answer;
      this.answered.add(target.origin);
      if (status === 200 || status === 206 || status === 416) return answer;
      if (status === 404 && onMissing) onMissing(await reasonIn(answer));
      answer.discard();
      if (status === 404 || status === 410) return null;
      if (PASSING_STATUSES.includes(status))
        throw new PassingFault(`the server answered ${status}`, retryAfterOf(answer.headers));
      const location = answer.headers.get('location');
      if (!REDIRECTS.includes(status) || location === null || !URL.canParse(location, target.href))
        throw new DownloadError(`${url}: the server answered ${status}`);
      target = new URL(location, target);
    }
    throw new DownloadError(`${url}: it redirects more than ${MAX_REDIRECTS} times`);
  }

  private async send(
    url: URL,
    headers: Readonly<Record<string, string>>,
    wasRedirected: boolean,
  ): Promise<Answer> {
    const { userAgent, intervalMs, timeoutMs } = this.limits;
    while (performance.now() < this.nextStart) await setTimeout(this.nextStart - performance.now());
    this.nextStart = performance.now() + intervalMs;

    const ending = new AbortController();
    const silence = globalThis.setTimeout(
      () => ending.abort(new Error(`no answer for ${timeoutMs / 1000} s`)),
      timeoutMs,
    );
    const discard = (): void => {
      clearTimeout(silence);
      ending.abort();
    };
    const failed = (error: unknown): PassingFault => {
      discard();
      const { message, code = '' } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      return new PassingFault(`the connection failed (${message || code})`);
    };
    // Unpacked, so that sizes and ranges are those of the file.
    const all = { 'user-agent': userAgent, 'accept-encoding': 'identity', ...headers };
    const response = await (this.fetching ??= fetchThroughProxy())
      .then((get) => get(url, { headers: all, redirect: 'manual', signal: ending.signal }))
      .catch((error: unknown) => {
        throw failed(error);
      });
    async function* body(): AsyncGenerator<Uint8Array> {
      try {
        for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
          silence.refresh();
          yield chunk;
        }
      } catch (error) {
        throw failed(error);
      } finally {
        discard();
      }
    }
    return { status: response.status, headers: response.headers, wasRedirected, body, discard };
  }
}

async function reasonIn(answer: Answer): Promise<string> {
  let body = Buffer.alloc(0);
  for await (const chunk of answer.body())
    if ((body = Buffer.concat([body, chunk])).length > LONGEST_REASON_BYTES) break;
  try {
    const { error } = JSON.parse(body.toString()) as { error?: unknown };
    return typeof error === 'string' ? error : '';
  } catch {
    return '';
  }
}

/** In seconds, or as a date. */
function retryAfterOf(headers: Headers): number | undefined {
  const value = headers.get('retry-after')?.trim() ?? '';
  const wait = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(wait) ? undefined : wait;
}
