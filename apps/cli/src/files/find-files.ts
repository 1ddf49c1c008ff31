import { open, readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@regdata/domain';
import { type InputFile, causeOf, fileOnDisk, isLitter, unreadableFile } from './input-file.js';
import { zipEntries } from './zip-entries.js';

/** Expands the paths on a command line into files: through folders, and into zip archives. */
export class FileFinder {
  private readonly archives: { close(): void }[] = [];

  /** `ownFolders` are the build's output and store, which may lie inside a folder of inputs. */
  constructor(private readonly ownFolders: readonly string[]) {}

  /** Each file once, in order of name within each folder. A path that yields no file is an error. */
  async find(paths: readonly string[]): Promise<InputFile[]> {
    const own = await Promise.all(this.ownFolders.map((folder) => realpath(folder).catch(() => '')));
    const found = new Map<string, InputFile[]>();
    for (const path of paths) {
      const real = await realpath(path).catch((error: unknown) => {
        throw new InputError(`${path}: ${causeOf(error)}`);
      });
      const here = new Map(
        own.filter((folder) => folder !== real).map((folder) => [folder, [] as InputFile[]]),
      );
      await this.walk(path, here);
      if (![...here.values()].some((files) => files.length > 0))
        throw new InputError(`${path}: there are no files in it`);
      for (const [key, files] of here) found.set(key, files);
    }
    return [...found.values()].flat();
  }

  close(): void {
    for (const archive of this.archives.splice(0)) archive.close();
  }

  /** `found` is keyed by real path, which also stops a loop of links. */
  private async walk(path: string, found: Map<string, InputFile[]>): Promise<void> {
    try {
      const real = await realpath(path);
      if (found.has(real)) return;
      found.set(real, []);
      const kind = await stat(path);
      if (kind.isDirectory()) {
        for (const name of (await readdir(path)).sort())
          if (!isLitter(name)) await this.walk(join(path, name), found);
      } else {
        found.set(
          real,
          kind.isFile() ? await this.filesIn(path) : [unreadableFile(path, 'it is not a regular file')],
        );
      }
    } catch (error) {
      found.set(path, [unreadableFile(path, causeOf(error))]);
    }
  }

  private async filesIn(path: string): Promise<InputFile[]> {
    if (!(await isZip(path))) return [fileOnDisk(path)];
    try {
      const archive = await zipEntries(path);
      this.archives.push(archive);
      // Workbooks and Word files are zips too.
      return archive.files.some(({ name }) => name === '[Content_Types].xml')
        ? [fileOnDisk(path)]
        : archive.files;
    } catch (error) {
      return [unreadableFile(path, `the zip archive is cut short or damaged (${causeOf(error)})`)];
    }
  }
}

async function isZip(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0);
    return ['504b0304', '504b0506'].includes(buffer.toString('hex'));
  } finally {
    await file.close();
  }
}
