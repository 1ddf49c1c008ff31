import { Inject, Injectable } from '@nestjs/common';
import { ResultStore } from '@regdata/storage';

/** The sizes of uploaded files, by their SHA-256. */
@Injectable()
export class UploadRepository {
  constructor(@Inject(ResultStore) private readonly store: ResultStore) {}

  async findSizes(checksums: readonly string[]): Promise<(number | undefined)[]> {
    return (await this.store.findMany('sources', checksums)).map((upload) => upload?.bytes);
  }

  saveSize(checksum: string, bytes: number): Promise<void> {
    return this.store.put('sources', checksum, { bytes });
  }
}
