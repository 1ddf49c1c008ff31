import { type Stats, createReadStream, existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, LIMITS, megabytes } from '@regdata/domain';
import type { SuppliedFile } from './supplied-file.js';

export interface InputFile extends SuppliedFile {
  /** Where the user will find it: a path, or `archive.zip/entry`. */
  readonly location: string;
  readonly bytes?: number | undefined;
}

/**
 * Whether a name is that of a hidden file, or of one that operating systems and editors leave in folders and
 * archives.
 */
export function isSystemFile(name: string): boolean {
  return (
    name.startsWith('.') ||
    /^(__MACOSX|Thumbs\.db|desktop\.ini|Icon\r|~\$.*|.*:Zone\.Identifier)$/i.test(name)
  );
}

/** Whether a folder holds the styles and images that a browser saved beside the page of the same name. */
export function isPageAssets(folder: string, siblings: readonly string[]): boolean {
  const page = /^(.+)[_-](?:files|Dateien|fichiers|archivos)$/.exec(folder)?.[1];
  return page !== undefined && siblings.some((name) => name === `${page}.htm` || name === `${page}.html`);
}

export function tooLarge(bytes: number): string | null {
  return bytes > LIMITS.fileBytes
    ? `too large: it has ${megabytes(bytes)}, and the limit is ${megabytes(LIMITS.fileBytes)}`
    : null;
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission to read it is denied',
  EISDIR: 'it is a folder, where a file is needed',
};

export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return SYSTEM_CAUSES[code] ?? message;
}

/**
 * A file that changed more recently than this gets no stamp. Some file systems keep times only to two seconds, so it
 * could change again and keep the same time.
 */
const SETTLING_MS = 2500;

/**
 * A fingerprint of a file's metadata, like the one git uses to detect changes. No program can set `ctime`, so a copy
 * that keeps the time and size still gets a different stamp.
 */
function stampOf({ dev, ino, size, mtimeMs, ctimeMs }: Stats): string | undefined {
  return Date.now() - ctimeMs > SETTLING_MS ? `${dev} ${ino} ${size} ${mtimeMs} ${ctimeMs}` : undefined;
}

export function fileOnDisk(path: string, stats?: Stats): InputFile {
  return {
    name: basename(path),
    location: path,
    path,
    bytes: stats?.size,
    stamp: stats && stampOf(stats),
    async *open() {
      try {
        yield* createReadStream(path, { highWaterMark: 1 << 18 });
      } catch (error) {
        throw new InputError(causeOf(error));
      }
    },
  };
}

/** A placeholder for a file that cannot be opened, so that its error is reported like any other. */
export function unreadableFile(location: string, cause: string): InputFile {
  return {
    name: basename(location),
    location,
    open() {
      throw new InputError(cause);
    },
  };
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** Reads a single file that a flag names, and prefixes any `InputError` with its path. */
export function readNamedFile<Result>(
  path: string,
  read: (file: InputFile) => Promise<Result>,
): Promise<Result> {
  return withLocation(path, () => read(fileOnDisk(path)));
}

/** Runs `work`, and prefixes any `InputError` from it with the file's location. */
export async function withLocation<Result>(
  location: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${location}: ${error.message}`) : error;
  }
}
