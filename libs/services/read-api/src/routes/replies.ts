import { extname } from 'node:path';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { DEFAULT_PAGE_ROWS, type Paging, csvOf } from '@regdata/query';
import type { BlobContent } from '@regdata/storage';
import type { FastifyReply } from 'fastify';
import type { Table } from '../readers/dataset-reader.js';

const TYPES: Record<string, string> = {
  '.csv': 'text/csv; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.gz': 'application/gzip',
  '.zip': 'application/zip',
  '.parquet': 'application/vnd.apache.parquet',
};

export const A_FILE = {
  description: 'The file',
  content: { '*/*': { schema: { type: 'string', format: 'binary' } } },
} as const;

/** A page as JSON, or as CSV all that was asked for. The link to the next page names the revision of this one. */
export function sendTable(
  reply: FastifyReply,
  name: string,
  { revision, rows, summary }: Table<object, object>,
  { format, offset = 0, limit = format === 'csv' ? Infinity : DEFAULT_PAGE_ROWS }: Paging,
): void {
  const end = offset + limit;
  let next = null;
  if (end < rows.total) {
    const { pathname, searchParams } = new URL(reply.request.url, 'http://server');
    searchParams.set('revision', revision);
    searchParams.set('offset', String(end));
    next = `${pathname}?${searchParams.toString()}`;
    reply.header('link', `<${next}>; rel="next"`);
  }
  reply.header('regdata-revision', revision);
  if (format === 'csv')
    sendFile(asAttachment(reply, `${name}.csv`), `${name}.csv`, () => csvOf(rows, offset, end));
  else {
    const head = JSON.stringify({ revision, ...summary, total: rows.total, next }).slice(0, -1);
    const body = [Buffer.from(`${head},"rows":`), rows.print('json', offset, end), Buffer.from('}')];
    void reply.type('application/json; charset=utf-8').send(Buffer.concat(body));
  }
}

export function asAttachment(reply: FastifyReply, name: string): FastifyReply {
  return reply.header(
    'content-disposition',
    `attachment; filename="regdata-${name.replace(/[^\w.-]+/g, '-')}"`,
  );
}

/** Marks what can never change. Returns true if the client has it, and has been told so. */
export function isCached(reply: FastifyReply, etag: string): boolean {
  reply.headers({ etag, 'cache-control': 'public, max-age=31536000, immutable' });
  const held = reply.request.headers['if-none-match'];
  if (held !== '*' && !held?.includes(etag.replace(/^W\//, ''))) return false;
  void reply.status(304).send();
  return true;
}

/** `name` gives the type by its ending. */
export function sendFile(reply: FastifyReply, name: string, content: () => BlobContent): void {
  const ending = extname(name);
  // A report holds text from users' files, and needs no script.
  if (ending === '.html')
    reply.header('content-security-policy', "sandbox; default-src 'none'; style-src 'unsafe-inline'");
  const chunks = reply.request.method === 'HEAD' ? [] : takingTurns(content());
  void reply.type(TYPES[ending]!).send(Readable.from(chunks, { objectMode: false }));
}

/** Content that is computed never waits, so for a quick client it would keep every other request waiting. */
async function* takingTurns(content: BlobContent): AsyncGenerator<string | Uint8Array> {
  for await (const chunk of content) {
    yield chunk;
    await setImmediate();
  }
}
