import { existsSync, statSync } from 'node:fs';
import { mkdir, readFile, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@regdata/domain';
import { STORE_FORMAT_VERSION } from './collections.js';
import { FolderBlobStore } from './folder-blob-store.js';
import { lockFolder } from './lock-folder.js';
import type { ResultStore } from './result-store.js';
import { SqliteResultStore } from './sqlite-result-store.js';

const MARKER = 'store.json';
const RESULTS = 'results.sqlite';
const BLOBS = 'blobs';
const FORMAT = 'regdata-store';

export interface EmbeddedStore {
  readonly blobs: FolderBlobStore;
  readonly results: ResultStore;
  close(): void;
}

/** Opens the store in a folder, or makes one there. Only one process at a time can hold it. */
export async function openEmbeddedStore(folder: string): Promise<EmbeddedStore & { checkpoint: () => void }> {
  await checkFormat(folder);
  const release = await lockFolder(
    join(folder, 'lock'),
    `${folder}: another build is using this store; wait for it, or pass a different --store`,
  );
  const { default: Database } = await import('libsql');
  const database = new Database(join(folder, RESULTS));
  const blobs = new FolderBlobStore(join(folder, BLOBS));
  await blobs.sweep();
  /** Checkpoints SQLite's write-ahead log. It blocks until the data is on disk. */
  const checkpoint = (): void => {
    try {
      database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // On a full disk the log stays as it is, and is read when the store is next opened.
    }
  };
  return {
    blobs,
    results: new SqliteResultStore(database),
    checkpoint,
    close: () => {
      checkpoint();
      database.close();
      release();
    },
  };
}

/** Opens a store that exists, to read it, even while a build holds it. */
export async function readEmbeddedStore(folder: string): Promise<EmbeddedStore> {
  if (!existsSync(join(folder, RESULTS)))
    throw new InputError(`${folder}: there is no store here; run "regdata build" first, or pass its --store`);
  await checkFormat(folder);
  const { default: Database } = await import('libsql');
  const database = new Database(join(folder, RESULTS));
  return {
    blobs: new FolderBlobStore(join(folder, BLOBS)),
    results: new SqliteResultStore(database),
    close: () => void database.close(),
  };
}

async function checkFormat(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const entries = await readdir(folder);
  // A folder still counts as new if a kill or a full disk left the marker empty, or if it is a mount point with only
  // lost+found.
  const isNew = entries.every(
    (name) => name === 'lost+found' || (name === MARKER && statSync(join(folder, name)).size === 0),
  );
  if (isNew) {
    await writeFile(
      join(folder, MARKER),
      `${JSON.stringify({ format: FORMAT, version: STORE_FORMAT_VERSION })}\n`,
    );
    await writeFile(join(folder, '.gitignore'), '*\n');
  }
  const marker = await readFile(join(folder, MARKER), 'utf8')
    .then((text) => JSON.parse(text) as { format?: unknown; version?: unknown } | null)
    .catch(() => null);
  if (marker?.format !== FORMAT)
    throw new InputError(`${folder}: not a RegData store, and not empty; pass a different --store`);
  if (marker.version !== STORE_FORMAT_VERSION) {
    throw new InputError(
      `${folder}: its store format is ${String(marker.version)}, and this release reads format ${STORE_FORMAT_VERSION}`,
    );
  }
}
