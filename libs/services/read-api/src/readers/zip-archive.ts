import { PassThrough, Readable } from 'node:stream';
import { DATA_PACKAGE_PATH, type WrittenResource } from '@regdata/dataset';
import type { Dataset } from '@regdata/publications';
import { type BlobContent, Checksum } from '@regdata/storage';
import { ZipFile } from 'yazl';

const ENTRY = {
  // A zip stores local time, so a fixed local date gives the same bytes in every time zone.
  mtime: new Date(1980, 0, 2),
  forceDosTimestamp: true,
  compressionLevel: 3,
};

/** Streams a dataset as a zip, with backpressure. datapackage.json comes last, as it has the other files' checksums. */
export function zipArchive({ files, describe }: Pick<Dataset, 'files' | 'describe'>): Readable {
  const zip = new ZipFile();
  const archive = zip.outputStream.pipe(new PassThrough());
  const written: WrittenResource[] = [];
  let reading: Readable | undefined;
  const add = (path: string, content: () => BlobContent): void =>
    zip.addReadStreamLazy(path, ENTRY, (give) => {
      if (archive.destroyed) return;
      reading = Readable.from(content(), { objectMode: false }).on('error', (error) =>
        archive.destroy(error),
      );
      give(null, reading);
    });

  for (const file of files) {
    add(file.resource.path, async function* () {
      const checksum = new Checksum();
      yield* checksum.through(file.content());
      written.push({ resource: file.resource, ...checksum.result() });
    });
  }
  add(DATA_PACKAGE_PATH, () => [describe(written)]);
  zip.on('error', (error: Error) => archive.destroy(error));
  zip.end();
  return archive.on('close', () => reading?.destroy());
}
