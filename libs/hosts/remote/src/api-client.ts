import { setTimeout } from 'node:timers/promises';
import { InputError } from '@regdata/domain';
import type { SuppliedFile } from '@regdata/input-files';
import { Checksum, checksumOf } from '@regdata/storage';
import type { ServerOptions } from '@regdata/workflows';

/** How long a server that has answered once may be away: time for a pod or a broker to be replaced. */
const PATIENCE_MS = 600_000;
const LONGEST_WAIT_MS = 5000;
/** What a service, or a proxy before it, answers in an outage. */
const PASSING_STATUSES = [408, 429, 502, 503, 504];
/** A 500 can be the tail of an outage, but one that lasts is a bug. */
const MAX_INTERNAL_ERRORS = 3;

/** The server refused, or cannot be reached. Unlike an `InputError`, it is no fault of one file. */
export class ServerError extends Error {
  override readonly name = 'ServerError';

  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

/** Calls a cluster's API. Every call is safe to repeat, so passing faults are waited out. */
export class ApiClient {
  readonly url: string;
  private readonly token: string | undefined;
  private hasAnswered = false;

  constructor({ server, token }: ServerOptions) {
    this.url = server.replace(/\/+$/, '');
    this.token = token?.trim();
  }

  /** Fails before any work, where there is nothing to write with. */
  expectToken(): void {
    if (!this.token)
      throw new ServerError(`${this.url}: writing needs the cluster's token; set REGDATA_TOKEN`);
    if (!/^[!-~]+$/.test(this.token))
      throw new ServerError('The token must be ASCII characters, with no spaces');
  }

  get<Answer>(path: string): Promise<Answer> {
    return this.json(path, () => ({}));
  }

  post<Answer>(path: string, body: unknown): Promise<Answer> {
    return this.json(path, () => this.writing('application/json', JSON.stringify(body)));
  }

  /** Sends a file, unless the cluster has it already. A file that cannot be used gives an `InputError`. */
  async upload<Answer>(
    route: string,
    file: SuppliedFile,
    limit: number,
    query: Record<string, string> = {},
  ): Promise<Answer> {
    const { sha256, bytes } = await checksumOf(file.open());
    const path = `${route}?${new URLSearchParams({ name: file.name, sha256, ...query }).toString()}`;
    const type = 'application/octet-stream';
    try {
      return await this.json<Answer>(path, () => this.writing(type, null)).catch((error: unknown) => {
        if (!(error instanceof ServerError && error.status === 404)) throw error;
        if (bytes > limit)
          throw new InputError(
            `it is over the server's limit of ${limit / 2 ** 20} MB; gzip it, or raise the limit`,
          );
        return this.json<Answer>(path, () => ({ ...this.writing(type, file.open()), duplex: 'half' }));
      });
    } catch (error) {
      if (error instanceof ServerError && error.status === 422) throw new InputError(error.cause as string);
      throw error;
    }
  }

  /** A file's bytes from `offset`. After a cut it asks again, and passes over what it has given. */
  async *download(
    path: string,
    { offset = 0, sha256 }: { offset?: number; sha256?: string } = {},
  ): AsyncGenerator<Uint8Array> {
    const patience = this.patience();
    for (let given = offset; ;) {
      const checksum = new Checksum();
      try {
        let position = 0;
        for await (const chunk of (await this.send(path, {})).body! as AsyncIterable<Uint8Array>) {
          const news = checksum.add(chunk).subarray(Math.max(given - position, 0));
          position += chunk.length;
          given += news.length;
          if (news.length > 0) yield news;
        }
      } catch (error) {
        await patience(error);
        continue;
      }
      if (checksum.result().sha256 !== (sha256 ?? checksum.result().sha256))
        throw new ServerError(`${this.url}${path}: what came does not match its checksum`);
      return;
    }
  }

  private writing(type: string, body: Exclude<RequestInit['body'], undefined>): RequestInit {
    return {
      method: 'POST',
      body,
      headers: { 'content-type': type, authorization: `Bearer ${this.token ?? ''}` },
    };
  }

  private async json<Answer>(path: string, request: () => RequestInit): Promise<Answer> {
    for (const patience = this.patience(); ;) {
      try {
        return (await (await this.send(path, request())).json()) as Answer;
      } catch (error) {
        await patience(error);
      }
    }
  }

  private async send(path: string, request: RequestInit): Promise<Response> {
    // No redirects: the token goes only where it was meant to, and fetch then keeps no copy of a body.
    const response = await fetch(this.url + path, { ...request, redirect: 'error', window: null });
    this.hasAnswered = true;
    if (response.ok) return response;
    const { message = response.statusText } = ((await response.json().catch(() => null)) ?? {}) as {
      message?: string;
    };
    const said =
      response.status === 401 ? 'it refused the token' : `it answered ${response.status}: ${message}`;
    throw Object.assign(new ServerError(`${this.url}: ${said}`, response.status), { cause: message });
  }

  /** Returns a function that waits before the next try, or throws if there should be none. */
  private patience(): (error: unknown) => Promise<void> {
    let since: number | undefined;
    let tries = 0;
    let internalErrors = 0;
    return async (error) => {
      const fault = this.faultOf(error);
      const { status } = fault;
      const isPassing =
        status === undefined
          ? this.hasAnswered
          : PASSING_STATUSES.includes(status) || (status === 500 && ++internalErrors < MAX_INTERNAL_ERRORS);
      since ??= performance.now();
      if (!isPassing || performance.now() - since > PATIENCE_MS) throw fault;
      if (tries === 0)
        console.error(`${fault.message}\nTrying again, for up to ${PATIENCE_MS / 60_000} minutes.`);
      await setTimeout(Math.min(250 * 2 ** tries++, LONGEST_WAIT_MS));
    };
  }

  private faultOf(error: unknown): ServerError {
    if (error instanceof ServerError) return error;
    if (error instanceof SyntaxError)
      throw new ServerError(`${this.url}: it does not answer as a RegData cluster does`);
    // fetch gives every failure as a TypeError, that of reading the file too.
    const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    if (cause instanceof InputError) throw cause;
    return new ServerError(`${this.url}: it cannot be reached (${cause.message || (cause.code ?? '')})`);
  }
}
