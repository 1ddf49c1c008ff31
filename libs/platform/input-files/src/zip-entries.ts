import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError, LIMITS, type Outcome, outcomeOf, compressionFault } from '@regdata/domain';
import yauzl, { type Entry } from 'yauzl';
import { type InputFile, causeOf, isSystemFile, isPageAssets, unreadableFile } from './input-file.js';
import { SIGNATURE_BYTES, beginsZip } from './zip-signature.js';
import { ZippedFile } from './zipped-file.js';

/** Running totals for one archive on disk and all the archives nested in it, which are checked against the limits. */
interface Tally {
  packed?: number;
  unpacked: number;
  entries: number;
}

interface Listed {
  readonly fileName: string;
  readonly found: Outcome<ZippedFile>;
}

/**
 * Reads the files in zip archives in place, until `close`. An entry's name is never used as a path: only an archive
 * within an archive is copied out, to a temporary file with a name of ours.
 */
export class ZipArchives {
  private folder: string | undefined;

  /** Lists an archive's files. An unusable archive is returned as one unreadable file that reports the cause. */
  async filesIn(archive: InputFile, path: string): Promise<InputFile[]> {
    const outcome = await outcomeOf(() => this.expand(archive, path, 1, { unpacked: 0, entries: 0 }));
    return outcome.cause === undefined ? outcome.value : [unreadableFile(archive.location, outcome.cause)];
  }

  close(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private async expand(archive: InputFile, path: string, depth: number, tally: Tally): Promise<InputFile[]> {
    const listed = await this.list(path, tally).catch((error: unknown) => {
      if (error instanceof InputError) throw error;
      return `the zip archive is cut short or damaged (${causeOf(error)})`;
    });
    if (typeof listed === 'string') return [unreadableFile(archive.location, listed)];
    const names = listed.map(({ fileName }) => posix.basename(fileName));
    // Workbooks and Word files are zips too.
    if (names.includes('[Content_Types].xml')) return [archive];

    const pages = names.filter((name) => /\.html?$/.test(name));
    const files: InputFile[] = [];
    for (const [at, { fileName, found }] of listed.entries()) {
      const steps = posix.normalize(fileName).split('/');
      if (steps.some((step) => isSystemFile(step) || isPageAssets(step, pages))) continue;
      const location = `${archive.location}/${fileName}`;
      if (found.cause !== undefined) {
        files.push(unreadableFile(location, found.cause));
        continue;
      }
      const zipped = found.value;
      const file = {
        name: steps.at(-1)!,
        location,
        stamp: archive.stamp && `${archive.stamp}/${at}`,
        deflated: zipped.deflated,
        open: () => zipped.content(),
      };
      if (beginsZip(await zipped.head(SIGNATURE_BYTES)))
        for (const inner of await this.expandInner(file, depth + 1, tally)) files.push(inner);
      else files.push(file);
    }
    return files;
  }

  private async expandInner(archive: InputFile, depth: number, tally: Tally): Promise<InputFile[]> {
    if (depth > LIMITS.zipDepth)
      throw new InputError(`too deep: its archives are nested more than ${LIMITS.zipDepth} levels deep`);
    this.folder ??= mkdtempSync(join(tmpdir(), 'regdata-zip-'));
    const path = join(mkdtempSync(join(this.folder, 'inner-')), 'archive.zip');
    const { cause } = await outcomeOf(() => pipeline(archive.open(), createWriteStream(path)));
    return cause === undefined
      ? this.expand(archive, path, depth, tally)
      : [unreadableFile(archive.location, cause)];
  }

  /** The stated sizes can be trusted here, because reading an entry fails as soon as it exceeds its stated size. */
  private async list(path: string, tally: Tally): Promise<Listed[]> {
    const zip = await yauzl.openPromise(path, { autoClose: false });
    try {
      tally.packed ??= zip.fileSize;
      if ((tally.entries += zip.entryCount) > LIMITS.zipEntries)
        throw new InputError(
          `too large: it has more than the limit of ${LIMITS.zipEntries.toLocaleString('en-US')} entries`,
        );
      const entries: Entry[] = [];
      for await (const entry of zip.eachEntry()) {
        const fault = compressionFault(tally.packed, (tally.unpacked += entry.uncompressedSize), Infinity);
        if (fault) throw new InputError(fault);
        if (!entry.fileName.endsWith('/')) entries.push(entry);
      }
      const listed: Listed[] = [];
      for (const entry of entries)
        listed.push({
          fileName: entry.fileName,
          found: await outcomeOf(() => ZippedFile.find(zip, path, entry)),
        });
      return listed;
    } finally {
      zip.close();
    }
  }
}
