import { mkdir, open, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { LIMITS, megabytes } from '@regdata/domain';
import { type Answer, DownloadError, TransientError, type PoliteClient } from './polite-client.js';

export interface Wanted {
  readonly url: string;
  readonly path: string;
  readonly accept?: string;
  /** Asks for gzip, for a server that sends the file in no other way. Such a download cannot be resumed. */
  readonly isCompressed?: boolean;
  /** Called with the server's reason when it has no such file. The reason is empty if the server gives none. */
  readonly onMissing?: (reason: string) => void;
  /** The expected size, if a listing gives one. */
  readonly bytes?: number | undefined;
  /** Why the file at a path is not what was asked for, or `null` if it is. */
  faultIn(path: string): Promise<string | null>;
}

export function sizeOf(path: string): Promise<number | undefined> {
  return stat(path).then(
    ({ size }) => size,
    () => undefined,
  );
}

/**
 * Downloads a file, resuming where an earlier attempt or run was cut off. Nothing is at `path` until the file is
 * complete and has passed its check. Returns false if the server has no such file.
 */
export async function downloadFile(client: PoliteClient, wanted: Wanted): Promise<boolean> {
  const partial = new PartialFile(wanted.path);
  await mkdir(dirname(wanted.path), { recursive: true });
  return client.withRetries(wanted.url, async () => {
    const transfer = wanted.isCompressed ? { 'accept-encoding': 'gzip' } : await partial.rangeHeaders();
    const answer = await client.get(
      wanted.url,
      { accept: wanted.accept ?? '*/*', ...transfer },
      wanted.onMissing,
    );
    if (answer) await partial.receive(answer, wanted.url);
    const fault =
      answer && ((await wanted.faultIn(partial.path)) ?? (await sizeFault(partial.path, wanted.bytes)));
    if (answer && fault === null) await rename(partial.path, wanted.path);
    await partial.remove();
    // For a package that it does not have, govinfo redirects to an HTML error page with status 200.
    if (
      !answer ||
      (fault !== null && answer.wasRedirected && /html/.test(answer.headers.get('content-type') ?? ''))
    )
      return false;
    if (fault !== null) throw new TransientError(`the response is not the expected file (${fault})`);
    return true;
  });
}

async function sizeFault(path: string, listed: number | undefined): Promise<string | null> {
  const size = await sizeOf(path);
  return listed === undefined || size === listed
    ? null
    : `it has ${size!} bytes, and its listing says ${listed}`;
}

/**
 * An unfinished download. It is a hidden file, so that a build on the folder skips it. A second file next to it holds
 * the ETag or Last-Modified date of the version that is being downloaded.
 */
class PartialFile {
  readonly path: string;
  private readonly versionPath: string;
  /**
   * The most bytes that any attempt has reached. If a server restarts from zero and cuts off each time, that is no
   * progress.
   */
  private furthest = 0;

  constructor(whole: string) {
    this.path = join(dirname(whole), `.${basename(whole)}.partial`);
    this.versionPath = `${this.path}.version`;
  }

  /**
   * The headers that resume the download. With no stored version it restarts, as the rest could be from a newer file.
   */
  async rangeHeaders(): Promise<Record<string, string>> {
    const size = await sizeOf(this.path);
    const version = await readFile(this.versionPath, 'utf8').catch(() => '');
    return size && /^[ -~]+$/.test(version) ? { range: `bytes=${size}-`, 'if-range': version } : {};
  }

  async receive(answer: Answer, url: string): Promise<void> {
    const { status, headers } = answer;
    const [, start, total] = /^bytes (\d+)-\d+\/(\d+)$/.exec(headers.get('content-range') ?? '') ?? [];
    let size = status === 200 ? 0 : ((await sizeOf(this.path)) ?? 0);
    if (status !== 200 && (status === 416 || Number(start) !== size)) {
      answer.discard();
      await this.remove();
      throw new TransientError('the server cannot resume the download');
    }
    // With a content encoding, lengths and ranges refer to the compressed bytes, which we never see.
    const isEncoded = (headers.get('content-encoding') ?? 'identity') !== 'identity';
    const expected = isEncoded ? NaN : Number(total ?? headers.get('content-length') ?? NaN);
    const file = await open(this.path, size === 0 ? 'w' : 'a');
    try {
      const etag = headers.get('etag');
      const version = etag?.startsWith('"') ? etag : headers.get('last-modified');
      if (size === 0) await writeFile(this.versionPath, isEncoded ? '' : (version ?? ''));
      for await (const chunk of answer.body()) {
        if (Math.max((size += chunk.length), expected || 0) > LIMITS.fileBytes)
          throw new DownloadError(`${url}: it is over the limit of ${megabytes(LIMITS.fileBytes)}`);
        await file.appendFile(chunk);
      }
      if (size < expected) throw new TransientError(`only ${size} of ${expected} bytes were received`);
    } catch (error) {
      if (error instanceof TransientError) error.hasGained = size > this.furthest;
      throw error;
    } finally {
      answer.discard();
      this.furthest = Math.max(this.furthest, size);
      await file.close();
    }
  }

  async remove(): Promise<void> {
    await Promise.all([this.path, this.versionPath].map((path) => rm(path, { force: true })));
  }
}
