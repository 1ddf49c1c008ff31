import http, { type ClientRequest, type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';
import { Client, type ClientOptions } from 'minio';
import { type BlobContent, BlobStore, type ByteRange, safeKey } from './blob-store.js';

/** Plain data, so that worker threads can be given it. */
export interface S3Settings {
  readonly url: string;
  readonly bucket: string;
  readonly region: string;
  readonly accessKey: string;
  readonly secretKey: string;
  /** PEM, in place of the system's authorities. */
  readonly ca?: string | undefined;
  /** How long a connection may be silent. */
  readonly timeoutMs: number;
}

/** S3 wants at least 5 MiB in each part but the last, and takes 10,000 parts. */
const PART_BYTES = 8 << 20;

export class S3BlobStore extends BlobStore {
  private readonly agent: http.Agent;
  private readonly client: Client;
  private readonly bucket: string;

  constructor({ url, bucket, ca, timeoutMs, ...credentials }: S3Settings) {
    super();
    const { protocol, hostname, port } = new URL(url);
    const useSSL = protocol === 'https:';
    this.bucket = bucket;
    this.agent = useSSL ? new https.Agent({ keepAlive: true, ca }) : new http.Agent({ keepAlive: true });
    this.client = new Client({
      ...credentials,
      useSSL,
      endPoint: hostname.replace(/^\[|\]$/g, ''),
      port: Number(port),
      transport: withTimeout(useSSL ? https : http, timeoutMs),
      transportAgent: this.agent,
      // Its own retries print to the console. A handler's retries cover the same faults.
      retryOptions: { disableRetry: true },
    });
  }

  /** Makes the bucket, unless it exists. */
  async open(): Promise<void> {
    if (await this.client.bucketExists(this.bucket)) return;
    await this.client.makeBucket(this.bucket).catch(ignoring(['BucketAlreadyOwnedByYou'], undefined));
  }

  /** Fails unless the bucket can be reached with these keys. */
  async check(): Promise<void> {
    if (!(await this.onLiveSocket(() => this.client.bucketExists(this.bucket))))
      throw new Error(`The bucket ${this.bucket} is gone`);
  }

  close(): void {
    this.agent.destroy();
  }

  /**
   * Uploads the parts itself. Given a stream, minio's `putObject` never returns if the stream fails, and joins
   * any upload to the same key that another replica has under way.
   */
  async put(key: string, content: BlobContent): Promise<void> {
    const { client, bucket } = this;
    safeKey(key);
    let uploadID: string | undefined;
    const etags: { part: number; etag: string }[] = [];
    try {
      for await (const { bytes, isLast } of inParts(content)) {
        if (isLast && uploadID === undefined) {
          await this.onLiveSocket(() => client.putObject(bucket, key, bytes));
          return;
        }
        uploadID ??= await this.onLiveSocket(() => client.initiateNewMultipartUpload(bucket, key, {}));
        const part = {
          bucketName: bucket,
          objectName: key,
          uploadID,
          partNumber: etags.length + 1,
          headers: {},
        };
        etags.push(await this.onLiveSocket(() => client.uploadPart(part, bytes)));
      }
      await client.completeMultipartUpload(bucket, key, uploadID!, etags);
    } catch (error) {
      if (uploadID !== undefined)
        await client.abortMultipartUpload(bucket, key, uploadID).catch(() => undefined);
      throw error;
    }
  }

  /** MinIO hangs up on a reader that pauses for 30 s, as a slow download does. So a broken answer is taken up again. */
  async *read(
    key: string,
    { offset, length = Infinity }: ByteRange = { offset: 0 },
  ): AsyncGenerator<Uint8Array> {
    let version: string | undefined;
    for (let given = 0; given < length;) {
      const answer = await this.get(key, offset + given, length - given);
      if (!answer) return;
      version ??= answer.headers.etag;
      if (answer.headers.etag !== version) {
        answer.destroy();
        throw new Error(`${key} was replaced while it was read`);
      }
      const givenBefore = given;
      try {
        for await (const chunk of answer as AsyncIterable<Buffer>) {
          given += chunk.length;
          yield chunk;
        }
        return;
      } catch (error) {
        // Not what the reader threw in, and not for ever.
        if (error !== answer.errored || given === givenBefore) throw error;
      }
    }
  }

  async has(key: string): Promise<boolean> {
    return this.onLiveSocket(() => this.client.statObject(this.bucket, safeKey(key))).then(
      () => true,
      ignoring(['NotFound', 'NoSuchKey'], false),
    );
  }

  /** Gives nothing for a range that starts at the end, which S3 refuses. */
  private async get(key: string, offset: number, length: number): Promise<IncomingMessage | undefined> {
    const request = (): Promise<unknown> =>
      this.client.getPartialObject(this.bucket, safeKey(key), offset, length === Infinity ? 0 : length);
    return (await this.onLiveSocket(request).catch(ignoring(['InvalidRange'], undefined))) as
      IncomingMessage | undefined;
  }

  /**
   * Kept connections may have been closed while a thread was busy or asleep, which shows only when one is used.
   * The others are then likely to be closed as well.
   */
  private async onLiveSocket<Result>(request: () => Promise<Result>): Promise<Result> {
    try {
      return await request();
    } catch (error) {
      ignoring(['ECONNRESET', 'EPIPE'], undefined)(error);
      for (const socket of Object.values(this.agent.freeSockets).flat()) socket?.destroy();
      return request();
    }
  }
}

/** The last part is empty only if all the content is. */
async function* inParts(content: BlobContent): AsyncGenerator<{ bytes: Buffer; isLast: boolean }> {
  let chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of content) {
    if (chunk.length === 0) continue;
    if (length >= PART_BYTES) {
      yield { bytes: Buffer.concat(chunks), isLast: false };
      [chunks, length] = [[], 0];
    }
    chunks.push(Buffer.from(chunk));
    length += chunks.at(-1)!.length;
  }
  yield { bytes: Buffer.concat(chunks), isLast: true };
}

function ignoring<Value>(codes: readonly string[], value: Value): (error: unknown) => Value {
  return (error) => {
    if (codes.includes((error as NodeJS.ErrnoException).code ?? '')) return value;
    throw error;
  };
}

/** minio sets no timeout, so a server that hangs would hold a handler for ever. */
function withTimeout(
  protocol: typeof http | typeof https,
  timeout: number,
): NonNullable<ClientOptions['transport']> {
  const request = (
    options: RequestOptions,
    onResponse: (response: IncomingMessage) => void,
  ): ClientRequest => {
    const sent = protocol.request({ ...options, timeout }, onResponse);
    return sent.on('timeout', () => sent.destroy(new Error(`S3 did not answer for ${timeout / 1000} s`)));
  };
  return { request: request as typeof http.request };
}
