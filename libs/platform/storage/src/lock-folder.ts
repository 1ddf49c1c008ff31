import { InputError } from '@regdata/domain';

/**
 * Takes a lock for this process, or throws `busyMessage`. Returns a function that releases it. SQLite's lock, unlike
 * a lock file, is released by the system when its process dies.
 */
export async function lockFolder(lockFile: string, busyMessage: string): Promise<() => void> {
  // Loaded here, so that worker threads, which need only the blobs, do not load SQLite.
  const { default: Database } = await import('libsql');
  const lock = new Database(lockFile);
  try {
    // With its journal in memory the lock writes nothing, and so works on a full disk.
    lock.exec('PRAGMA busy_timeout = 0; PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    throw (error as { code?: string }).code === 'SQLITE_BUSY' ? new InputError(busyMessage) : error;
  }
  return () => {
    lock.exec('ROLLBACK');
    lock.close();
  };
}
