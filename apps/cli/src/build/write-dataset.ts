import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync, rmdirSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { DATA_PACKAGE_PATH, type WrittenResource, isDatasetPath } from '@regdata/dataset';
import type { Dataset, DatasetFile } from '@regdata/publisher';
import type { Progress } from '@regdata/service-kit';
import { Checksum } from '@regdata/storage';
import pLimit from 'p-limit';

const STAGING = '.regdata-unfinished';
/** Where the earlier descriptor waits, so that a run after a kill still knows which files to remove. */
const EARLIER = '.regdata-earlier.json';
/** So that one is hashed while others are read and written. */
const FILES_AT_ONCE = 3;

/**
 * Writes every file aside, then moves them all into place. Returns the files of an earlier dataset that were
 * removed because this one has none of that name. Other files in `out` are left alone.
 */
export async function writeDataset(dataset: Dataset, out: string, progress: Progress): Promise<string[]> {
  const staging = join(out, STAGING);
  await rm(staging, { recursive: true, force: true });
  try {
    const written = await writeAll(dataset.files, staging, progress);
    await writeFile(join(staging, DATA_PACKAGE_PATH), dataset.describe(written));
    return moveIntoPlace(
      staging,
      out,
      written.map(({ resource }) => resource.path),
    );
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

async function writeAll(
  files: readonly DatasetFile[],
  folder: string,
  progress: Progress,
): Promise<WrittenResource[]> {
  const limit = pLimit({ concurrency: FILES_AT_ONCE, rejectOnClear: true });
  const writes = files.map((file) => limit(writeOne, file, folder));
  try {
    return await progress.track('Writing files', writes);
  } finally {
    // After a failure, nothing may still write into the folder that is about to be removed.
    limit.clearQueue();
    await Promise.allSettled(writes);
  }
}

async function writeOne(file: DatasetFile, folder: string): Promise<WrittenResource> {
  const path = join(folder, file.resource.path);
  const checksum = new Checksum();
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, checksum.through(file.content()));
  return { resource: file.resource, ...checksum.result() };
}

/** The descriptor goes first and comes back last, so a folder that has one holds one whole dataset. */
function moveIntoPlace(staging: string, out: string, paths: readonly string[]): string[] {
  if (existsSync(join(out, DATA_PACKAGE_PATH))) renameSync(join(out, DATA_PACKAGE_PATH), join(out, EARLIER));
  const outdated = earlierFiles(out).filter((path) => !paths.includes(path));
  for (const path of outdated) rmSync(join(out, path), { force: true });
  for (const folder of new Set(outdated.map((path) => dirname(join(out, path))))) {
    if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }
  rmSync(join(out, EARLIER), { force: true });
  for (const path of [...paths, DATA_PACKAGE_PATH]) {
    mkdirSync(dirname(join(out, path)), { recursive: true });
    renameSync(join(staging, path), join(out, path));
  }
  return outdated;
}

function earlierFiles(out: string): string[] {
  const descriptor = join(out, EARLIER);
  const text = existsSync(descriptor) ? readFileSync(descriptor, 'utf8') : '';
  return [...text.matchAll(/"path": "(.+?)"/g)].map(([, path]) => path!).filter(isDatasetPath);
}
