import { readdirSync, realpathSync, statSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@regdata/domain';
import {
  type InputFile,
  causeOf,
  fileOnDisk,
  isLitter,
  isPageAssets,
  tooLarge,
  unreadableFile,
} from './input-file.js';
import type { ZipArchives } from './zip-entries.js';
import { isZipOnDisk } from './zip-signature.js';

/** Expands the paths on a command line into files: through folders, and into zip archives. */
export class FileFinder {
  private archives: ZipArchives | undefined;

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
    this.archives?.close();
  }

  /** `found` is keyed by real path, which also stops a loop of links. Waiting for each call would take ten times as long. */
  private async walk(path: string, found: Map<string, InputFile[]>, knownReal?: string): Promise<void> {
    try {
      const real = knownReal ?? realpathSync.native(path);
      if (found.has(real)) return;
      found.set(real, []);
      const kind = statSync(path);
      if (kind.isDirectory()) {
        const links = new Map(
          readdirSync(path, { withFileTypes: true }).map((entry) => [entry.name, entry.isSymbolicLink()]),
        );
        const names = [...links.keys()].sort();
        for (const name of names.filter((each) => !isLitter(each) && !isPageAssets(each, names)))
          await this.walk(join(path, name), found, links.get(name) ? undefined : join(real, name));
      } else {
        found.set(
          real,
          kind.isFile()
            ? await this.filesIn(path, kind.size)
            : [unreadableFile(path, 'it is not a regular file')],
        );
      }
    } catch (error) {
      found.set(path, [unreadableFile(path, causeOf(error))]);
    }
  }

  private async filesIn(path: string, bytes: number): Promise<InputFile[]> {
    const file = { ...fileOnDisk(path), bytes };
    if (isZipOnDisk(path)) {
      this.archives ??= new (await import('./zip-entries.js')).ZipArchives();
      return this.archives.filesIn(file, path);
    }
    const fault = tooLarge(bytes);
    return [fault ? unreadableFile(path, fault) : file];
  }
}
