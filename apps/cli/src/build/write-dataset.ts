import { constants, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { access, mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { DATA_PACKAGE_PATH, type WrittenTable, yearlyTables } from '@regdata/dataset';
import { InputError } from '@regdata/domain';
import type { Dataset } from '@regdata/publisher';
import type { Progress } from '@regdata/service-kit';
import { Checksum } from '@regdata/storage';

const STAGING = '.regdata-unfinished';
const OUR_TABLES = yearlyTables(true).map(({ path }) => path);

/** Fails now, and not after an hour's work, if the dataset could not be written to `out`. */
export async function checkWritable(out: string): Promise<void> {
  let nearest = resolve(out);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory())
    throw new InputError(`${out}: --out must be a folder, but ${nearest} is a file`);
  await access(nearest, constants.W_OK).catch(() => {
    throw new InputError(`${out}: permission to write there is denied`);
  });
  const blocked = [...OUR_TABLES, DATA_PACKAGE_PATH].find(
    (path) => nearest === resolve(out) && statSync(join(out, path), { throwIfNoEntry: false })?.isDirectory(),
  );
  if (blocked) throw new InputError(`${join(out, blocked)}: a folder is in the way of this file`);
}

/**
 * Writes every file aside, then moves them all into place. Returns the files of an earlier dataset that were
 * removed because this one has none of that name. Other files in `out` are left alone.
 */
export async function writeDataset(dataset: Dataset, out: string, progress: Progress): Promise<string[]> {
  const staging = join(out, STAGING);
  await rm(staging, { recursive: true, force: true });
  try {
    const written: WrittenTable[] = [];
    for (const file of dataset.files) {
      progress.report('Writing files', written.length, dataset.files.length);
      const path = join(staging, file.table.path);
      const checksum = new Checksum();
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, checksum.through(file.content()));
      written.push({ table: file.table, ...checksum.result() });
    }
    await writeFile(join(staging, DATA_PACKAGE_PATH), dataset.describe(written));
    return moveIntoPlace(
      staging,
      out,
      written.map(({ table }) => table.path),
    );
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** The descriptor goes first and comes back last, so a folder that has one holds one whole dataset. */
function moveIntoPlace(staging: string, out: string, paths: readonly string[]): string[] {
  const outdated = earlierTables(out).filter((path) => !paths.includes(path));
  for (const path of [DATA_PACKAGE_PATH, ...outdated]) rmSync(join(out, path), { force: true });
  for (const path of [...paths, DATA_PACKAGE_PATH]) {
    mkdirSync(dirname(join(out, path)), { recursive: true });
    renameSync(join(staging, path), join(out, path));
  }
  return outdated;
}

function earlierTables(out: string): string[] {
  const descriptor = join(out, DATA_PACKAGE_PATH);
  const text = existsSync(descriptor) ? readFileSync(descriptor, 'utf8') : '';
  return OUR_TABLES.filter((path) => text.includes(`"path": "${path}"`));
}
