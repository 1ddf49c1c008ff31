import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync, rmdirSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { DATASET_PATHS, DATA_PACKAGE_PATH, type WrittenResource, isDatasetPath } from '@regdata/dataset';
import { checkWritable } from '@regdata/input-files';
import { type Dataset, type DatasetFile, writeJoinedFile } from '@regdata/publications';
import { Checksum } from '@regdata/storage';
import type { Host } from '../host.js';
import { withLimit } from '../with-limit.js';

const STAGING = '.regdata-unfinished';
/**
 * The previous datapackage.json is moved here, so that the run after a killed one still knows which files to remove.
 */
const EARLIER = '.regdata-earlier.json';
/** How many files are in progress beyond those of the threads, so that hashing overlaps with reading and writing. */
const SPARE_FILES = 3;
/** How many renames run concurrently. Freeing a replaced file takes half as long as writing it did. */
const MOVES_AT_ONCE = 4;

/** What a folder's earlier dataset had, and the new one lacks. */
export interface Replaced {
  readonly removed: readonly string[];
  readonly droppedYears: readonly number[];
}

export function checkDatasetWritable(out: string): Promise<void> {
  return checkWritable([...DATASET_PATHS, DATA_PACKAGE_PATH].map((path) => join(out, path)));
}

/** Writes every file to a staging folder, then moves them all into place. Files of no dataset are left alone. */
export async function writeDataset(dataset: Dataset, out: string, host: Host): Promise<Replaced> {
  const staging = join(out, STAGING);
  await rm(staging, { recursive: true, force: true });
  try {
    const written = await writeAll(dataset.files, staging, host);
    await writeFile(join(staging, DATA_PACKAGE_PATH), dataset.describe(written));
    const droppedYears = yearsIn(out).filter(
      (year) => !dataset.years.some(({ edition }) => edition.year === year),
    );
    const paths = written.map(({ resource }) => resource.path);
    return { removed: await moveIntoPlace(staging, out, paths), droppedYears };
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** The years of the dataset in a folder. A descriptor that is missing, damaged or another program's has none. */
function yearsIn(out: string): number[] {
  try {
    const text = readFileSync(join(out, DATA_PACKAGE_PATH), 'utf8');
    return (JSON.parse(text) as { regdata: { years: { year: number }[] } }).regdata.years.map(
      ({ year }) => year,
    );
  } catch {
    return [];
  }
}

function writeAll(files: readonly DatasetFile[], folder: string, host: Host): Promise<WrittenResource[]> {
  const threads = host.local?.threads ?? 0;
  const sizeOf = ({ pieces }: DatasetFile): number => pieces?.years.at(-1)?.file.bytes ?? 0;
  const largestFirst = files.filter(({ pieces }) => pieces).sort((a, b) => sizeOf(b) - sizeOf(a));
  // The main thread makes the classifier's files, so they are queued right after each worker has been given work.
  const inOrder = largestFirst.toSpliced(2 * threads, 0, ...files.filter(({ pieces }) => !pieces));
  return withLimit(2 * threads + SPARE_FILES, async (begin) => {
    const writes = new Map(inOrder.map((file) => [file, begin(() => writeOne(file, folder, host))]));
    const written = host.progress.track(
      'Writing files',
      files.map((file) => writes.get(file)!),
    );
    return (await Promise.all([written, setImmediate().then(() => host.local?.checkpointStore())]))[0];
  });
}

async function writeOne(file: DatasetFile, folder: string, { local }: Host): Promise<WrittenResource> {
  const { resource, pieces } = file;
  const path = join(folder, resource.path);
  mkdirSync(dirname(path), { recursive: true });
  if (local && pieces) return { resource, ...(await local.workers.run(writeJoinedFile, { path, pieces })) };
  const checksum = new Checksum();
  await writeFile(path, checksum.through(file.content()));
  return { resource, ...checksum.result() };
}

/** datapackage.json is moved away first and put in place last, so a folder that has one holds one complete dataset. */
async function moveIntoPlace(staging: string, out: string, paths: readonly string[]): Promise<string[]> {
  if (existsSync(join(out, DATA_PACKAGE_PATH))) renameSync(join(out, DATA_PACKAGE_PATH), join(out, EARLIER));
  const outdated = earlierFiles(out).filter((path) => !paths.includes(path));
  for (const path of outdated) rmSync(join(out, path), { force: true });
  for (const folder of new Set(outdated.map((path) => dirname(join(out, path))))) {
    if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }
  rmSync(join(out, EARLIER), { force: true });
  const move = async (path: string): Promise<void> => {
    mkdirSync(dirname(join(out, path)), { recursive: true });
    await rename(join(staging, path), join(out, path));
  };
  await withLimit(MOVES_AT_ONCE, (begin) => Promise.all(paths.map((path) => begin(() => move(path)))));
  await move(DATA_PACKAGE_PATH);
  return outdated;
}

function earlierFiles(out: string): string[] {
  const descriptor = join(out, EARLIER);
  const text = existsSync(descriptor) ? readFileSync(descriptor, 'utf8') : '';
  return [...text.matchAll(/"path": "(.+?)"/g)].map(([, path]) => path!).filter(isDatasetPath);
}
