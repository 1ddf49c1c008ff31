import { randomUUID } from 'node:crypto';
import { open, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  BadRequestException,
  Inject,
  Injectable,
  NotFoundException,
  PayloadTooLargeException,
  applyDecorators,
} from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import { Metrics, Settings } from '@regdata/cluster';
import { type Source, sha256 } from '@regdata/domain';
import { TAKES_FILE } from '@regdata/http';
import type { SuppliedFile } from '@regdata/input-files';
import { BlobStore, Checksum, blobKeys } from '@regdata/storage';
import type { z } from 'zod';
import { UploadRepository } from '../repositories/upload.repository.js';
import type { uploadQuery } from './schemas.js';

export type UploadQuery = z.infer<typeof uploadQuery>;

const CHUNK_BYTES = 1 << 18;

/** Marks a route whose body is one file. */
export function TakesFile(): MethodDecorator {
  return applyDecorators(
    RouteConfig(TAKES_FILE),
    ApiConsumes('application/octet-stream'),
    ApiBody({
      required: false,
      description: 'The file, plain or gzipped',
      schema: { type: 'string', format: 'binary' },
    }),
  );
}

/** Turns requests into files that the intakes can read more than once. */
@Injectable()
export class Uploads {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    @Inject(Metrics) private readonly metrics: Metrics,
    @Inject(BlobStore) private readonly blobs: BlobStore,
    @Inject(UploadRepository) private readonly uploads: UploadRepository,
  ) {}

  /** Passes the uploaded file to `take`, which must store it as a source or throw. */
  async receive<Result>(
    request: IncomingMessage,
    { name, sha256: expected }: UploadQuery,
    take: (file: SuppliedFile) => Promise<Result>,
  ): Promise<Result> {
    const hasBody = Number(request.headers['content-length']) > 0 || 'transfer-encoding' in request.headers;
    if (!hasBody && expected !== undefined && expected !== sha256(''))
      return take(this.fileOf((await this.sources([{ id: expected, name }]))[0]!));

    // A source's key is its checksum, which is known only at the end, so the body is spooled to disk. The file is
    // unlinked at once, so that it disappears however the process ends.
    const path = join(tmpdir(), `regdata-upload-${randomUUID()}`);
    const spool = await open(path, 'wx+', 0o600);
    try {
      await rm(path);
      const measure = new Checksum();
      for await (const chunk of this.bodyOf(request)) await spool.appendFile(measure.add(chunk));
      const checksum = measure.result();
      if (checksum.sha256 !== (expected ?? checksum.sha256))
        throw new BadRequestException(
          `sha256: it does not match the body, whose SHA-256 is ${checksum.sha256}`,
        );
      const result = await take({
        name,
        checksum,
        async *open() {
          for (let position = 0; position < checksum.bytes;) {
            const { buffer, bytesRead } = await spool.read({ buffer: Buffer.alloc(CHUNK_BYTES), position });
            position += bytesRead;
            yield buffer.subarray(0, bytesRead);
          }
        },
      });
      await this.uploads.saveSize(checksum.sha256, checksum.bytes);
      this.metrics.tally({ parts: 0, bytes: checksum.bytes });
      return result;
    } finally {
      await spool.close();
    }
  }

  /** Looks up earlier uploads, and returns them under the names that are given now. */
  async sources(files: readonly Pick<Source, 'id' | 'name'>[]): Promise<Source[]> {
    const sizes = await this.uploads.findSizes(files.map(({ id }) => id));
    return files.map(({ id, name }, at) => {
      const bytes = sizes[at];
      if (bytes === undefined)
        throw new NotFoundException(`No file with the SHA-256 ${id} has been uploaded.`);
      return { id, name, bytes };
    });
  }

  fileOf({ id, name, bytes }: Source): SuppliedFile {
    return { name, checksum: { sha256: id, bytes }, open: () => this.blobs.read(blobKeys.source(id)) };
  }

  private async *bodyOf(request: IncomingMessage): AsyncGenerator<Buffer> {
    const { maxUploadBytes } = this.settings;
    const allow = (bytes: number): void => {
      if (bytes > maxUploadBytes)
        throw new PayloadTooLargeException(`The file is over the limit of ${maxUploadBytes / 2 ** 20} MB.`);
    };
    try {
      allow(Number(request.headers['content-length'] ?? 0));
      let bytes = 0;
      // Destroying the request would close the connection, and the client would never learn why.
      for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        allow((bytes += chunk.length));
        yield chunk;
      }
    } finally {
      request.resume();
    }
  }
}
