import { setTimeout } from 'node:timers/promises';
import { fetchThroughProxy } from './proxy.js';

const MAX_REDIRECTS = 5;
const MAX_BACKOFF_MS = 120_000;
/** The longest Retry-After to wait for. If a server asks for more, it is better to fail and try another day. */
const MAX_RETRY_AFTER_MS = 3_600_000;
/** The number of attempts at a host that has never answered. It is low, as such a host is most likely unreachable. */
const TRIES_AT_A_SILENT_HOST = 3;
const REDIRECTS = [301, 302, 303, 307, 308];
/** The transient statuses, which are retried. Those from 520 on come from Cloudflare, which is in front of govinfo. */
const TRANSIENT_STATUSES = [408, 425, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524];
const MAX_REASON_BYTES = 10_000;

export interface RequestPolicy {
  /** The only origins that are ever contacted, by a request or by a redirect. */
  readonly origins: readonly string[];
  readonly userAgent: string;
  /** The rate limit: the minimum time between the starts of two requests. */
  readonly intervalMs: number;
  /** The backoff after the first failure. It doubles with each further one. */
  readonly backoffMs: number;
  /** How many attempts in a row may fail without progress before a download is abandoned. */
  readonly attempts: number;
  /** The idle timeout: how long a server may send nothing. */
  readonly timeoutMs: number;
  readonly onWait?: (message: string) => void;
}

/** A download that failed permanently. Its message includes the URL. */
export class DownloadError extends Error {
  override readonly name = 'DownloadError';
}

/** A transient failure, which a retry may fix. */
export class TransientError extends Error {
  /** True if the attempt downloaded more of the file, which resets the count of failures. */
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
  /** The caller must either read the body or call `discard`. */
  body(): AsyncGenerator<Uint8Array>;
  discard(): void;
}

/** An HTTP client that makes one request at a time, keeps to a rate limit and honours Retry-After. */
export class PoliteClient {
  private nextStart = 0;
  private fetching: ReturnType<typeof fetchThroughProxy> | undefined;
  private readonly answered = new Set<string>();

  constructor(private readonly limits: RequestPolicy) {}

  /** Retries `attempt`, with exponential backoff, while it throws a {@link TransientError}. */
  async withRetries<Result>(url: string, attempt: () => Promise<Result>): Promise<Result> {
    const { attempts, backoffMs, onWait } = this.limits;
    for (let failures = 0; ;) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof TransientError)) throw error;
        failures = error.hasGained ? 1 : failures + 1;
        const asked = error.retryAfterMs ?? 0;
        if (asked > MAX_RETRY_AFTER_MS)
          throw new DownloadError(
            `${url}: ${error.message}, and asks for a wait of ${Math.round(asked / 60_000)} minutes; try again later`,
          );
        if (failures >= (this.answered.has(new URL(url).origin) ? attempts : TRIES_AT_A_SILENT_HOST))
          throw new DownloadError(`${url}: ${error.message}; gave up after ${failures} attempts`);
        const wait = Math.max(asked, Math.min(backoffMs * 2 ** (failures - 1), MAX_BACKOFF_MS));
        onWait?.(`${url}: ${error.message}. Waiting ${Math.ceil(wait / 1000)} s.`);
        this.nextStart = Math.max(this.nextStart, performance.now() + wait);
      }
    }
  }

  /**
   * Makes one attempt. Returns `null` if there is no such file; on a 404, `onMissing` gets any reason in the JSON
   * body.
   */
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
      if (TRANSIENT_STATUSES.includes(status))
        throw new TransientError(`the server answered ${status}`, retryAfterOf(answer.headers));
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
    const failed = (error: unknown): TransientError => {
      discard();
      const { message, code = '' } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      return new TransientError(`the connection failed (${message || code})`);
    };
    // Ask for no compression, so that sizes and ranges refer to the file itself.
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
    if ((body = Buffer.concat([body, chunk])).length > MAX_REASON_BYTES) break;
  try {
    const { error } = JSON.parse(body.toString()) as { error?: unknown };
    return typeof error === 'string' ? error : '';
  } catch {
    return '';
  }
}

/** Reads Retry-After, which holds seconds or a date, as milliseconds from now. */
function retryAfterOf(headers: Headers): number | undefined {
  const value = headers.get('retry-after')?.trim() ?? '';
  const wait = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(wait) ? undefined : wait;
}
