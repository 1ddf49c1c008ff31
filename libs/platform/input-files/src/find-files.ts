import { readdirSync, realpathSync, statSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@regdata/domain';
import {
  type InputFile,
  causeOf,
  fileOnDisk,
  isSystemFile,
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
      const real = realPathOf(path);
      const here = new Map(
        own.filter((folder) => folder !== real).map((folder) => [folder, [] as InputFile[]]),
      );
      const zips = new Map<string, InputFile>();
      walk(path, { files: here, zips }, real);
      for (const [key, zip] of zips) here.set(key, await this.entriesOf(zip));
      if (![...here.values()].some((files) => files.length > 0))
        throw new InputError(`${path}: there are no files in it`);
      for (const [key, files] of here) found.set(key, files);
    }
    return [...found.values()].flat();
  }

  close(): void {
    this.archives?.close();
  }

  private async entriesOf(zip: InputFile): Promise<InputFile[]> {
    this.archives ??= new (await import('./zip-entries.js')).ZipArchives();
    return this.archives
      .filesIn(zip, zip.location)
      .catch((error: unknown) => [unreadableFile(zip.location, causeOf(error))]);
  }
}

function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    throw new InputError(`${path}: ${causeOf(error)}`);
  }
}

/** The files found so far. Both maps are keyed by real path, which also stops a loop of symbolic links. */
interface Found {
  readonly files: Map<string, InputFile[]>;
  readonly zips: Map<string, InputFile>;
}

/** Walks a folder with synchronous calls, because awaiting each call would take ten times as long. */
function walk(path: string, found: Found, knownReal?: string): void {
  const { files, zips } = found;
  try {
    const real = knownReal ?? realpathSync.native(path);
    if (files.has(real)) return;
    files.set(real, []);
    const kind = statSync(path);
    if (kind.isDirectory()) {
      const links = new Map(
        readdirSync(path, { withFileTypes: true }).map((entry) => [entry.name, entry.isSymbolicLink()]),
      );
      const names = [...links.keys()].sort();
      const [below, belowReal] = [path, real].map((folder) => join(folder, 'x').slice(0, -1));
      for (const name of names.filter((each) => !isSystemFile(each) && !isPageAssets(each, names)))
        walk(below! + name, found, links.get(name) ? undefined : belowReal! + name);
    } else if (kind.isFile() && isZipOnDisk(path)) {
      zips.set(real, fileOnDisk(path, kind));
    } else {
      const fault = kind.isFile() ? tooLarge(kind.size) : 'it is not a regular file';
      files.set(real, [fault ? unreadableFile(path, fault) : fileOnDisk(path, kind)]);
    }
  } catch (error) {
    files.set(path, [unreadableFile(path, causeOf(error))]);
  }
}
