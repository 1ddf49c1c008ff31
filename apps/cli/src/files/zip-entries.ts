import { posix } from 'node:path';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { InputError } from '@regdata/domain';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { type InputFile, causeOf, isLitter } from './input-file.js';

const openZip = promisify<string, Options, ZipFile>(yauzl.open);

/** The files in a zip archive, read in place: nothing is unpacked to disk. They can be opened until `close`. */
export async function zipEntries(path: string): Promise<{ files: InputFile[]; close(): void }> {
  const zip = await openZip(path, { lazyEntries: true, autoClose: false });
  const files: InputFile[] = [];
  try {
    await new Promise((resolve, reject) => {
      zip.on('error', reject).on('end', resolve);
      zip.on('entry', (entry: Entry) => {
        const { fileName } = entry;
        if (!fileName.endsWith('/') && !posix.normalize(fileName).split('/').some(isLitter)) {
          files.push({
            name: posix.basename(fileName),
            location: `${path}/${fileName}`,
            open: () => contentOf(zip, entry),
          });
        }
        zip.readEntry();
      });
      zip.readEntry();
    });
  } catch (error) {
    zip.close();
    throw error;
  }
  return { files, close: () => zip.close() };
}

async function* contentOf(zip: ZipFile, entry: Entry): AsyncGenerator<Uint8Array> {
  if (entry.isEncrypted()) throw new InputError('it is encrypted');
  let checksum = 0;
  try {
    const stream = await new Promise<AsyncIterable<Buffer>>((resolve, reject) =>
      zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
    );
    for await (const chunk of stream) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw new InputError(`damaged zip entry (${causeOf(error)})`);
  }
  // yauzl leaves the checksum to its caller.
  if (checksum !== entry.crc32) throw new InputError('damaged zip entry (its checksum is wrong)');
}
