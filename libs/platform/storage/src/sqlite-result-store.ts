import { setImmediate } from 'node:timers/promises';
import type Database from 'libsql';
import type { CollectionName, Collections } from './collections.js';
import { ResultStore } from './result-store.js';

/**
 * How long queries may run before yielding to the event loop. SQLite is synchronous, so handlers could otherwise
 * block the loop while worker threads wait for their next task.
 */
const MAX_BLOCKING_MS = 4;

export class SqliteResultStore extends ResultStore {
  private readonly select: Database.Statement;
  private readonly selectOne: Database.Statement;
  private readonly selectId: Database.Statement;
  private readonly selectMissing: Database.Statement;
  private readonly selectAll: Database.Statement;
  private readonly upsert: Database.Statement;
  private turnEnds = 0;

  constructor(private readonly database: Database.Database) {
    super();
    // A checkpoint waits for the disk, behind all the blobs that are being written, so there is one only every 256 MB.
    database.exec(`
      PRAGMA busy_timeout = 10000;
      PRAGMA cache_size = -8000;
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = NORMAL;
      PRAGMA wal_autocheckpoint = 64000;
      CREATE TABLE IF NOT EXISTS documents (
        collection TEXT NOT NULL, id TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (collection, id)
      )`);
    const wanted =
      'FROM json_each(?) AS wanted LEFT JOIN documents ON collection = ? AND documents.id = wanted.value';
    this.select = database.prepare(`SELECT body AS found ${wanted} ORDER BY wanted.key`);
    this.selectMissing = database.prepare(
      `SELECT wanted.value AS found ${wanted} WHERE documents.id IS NULL ORDER BY wanted.key`,
    );
    // Most calls are for one document, and these two statements find it in half the time.
    this.selectOne = database.prepare('SELECT body AS found FROM documents WHERE collection = ? AND id = ?');
    this.selectId = database.prepare('SELECT id AS found FROM documents WHERE collection = ? AND id = ?');
    this.selectAll = database.prepare('SELECT body AS found FROM documents WHERE collection = ? ORDER BY id');
    this.upsert = database.prepare('INSERT OR REPLACE INTO documents VALUES (?, ?, ?)');
  }

  async findMany<Name extends CollectionName>(
    collection: Name,
    ids: readonly string[],
  ): Promise<(Collections[Name] | undefined)[]> {
    const bodies =
      ids.length === 1
        ? [await this.queryOne(this.selectOne, [collection, ids[0]!])]
        : await this.query<string | null>(this.select, [JSON.stringify(ids), collection]);
    return bodies.map((body) => (body === null ? undefined : (JSON.parse(body) as Collections[Name])));
  }

  async missing(collection: CollectionName, ids: readonly string[]): Promise<string[]> {
    if (ids.length === 0) return [];
    if (ids.length === 1)
      return (await this.queryOne(this.selectId, [collection, ids[0]!])) === null ? [...ids] : [];
    return this.query(this.selectMissing, [JSON.stringify(ids), collection]);
  }

  async list<Name extends CollectionName>(collection: Name): Promise<Collections[Name][]> {
    return (await this.query<string>(this.selectAll, [collection])).map(
      (body) => JSON.parse(body) as Collections[Name],
    );
  }

  async putMany<Name extends CollectionName>(
    collection: Name,
    documents: Iterable<readonly [string, Collections[Name]]>,
  ): Promise<void> {
    await this.yieldIfDue();
    this.database.exec('BEGIN');
    try {
      for (const [id, document] of documents) this.upsert.run([collection, id, JSON.stringify(document)]);
      this.database.exec('COMMIT');
    } catch (error) {
      // On a full disk SQLite has rolled back already, and doing so again would hide the cause.
      if (this.database.inTransaction) this.database.exec('ROLLBACK');
      throw error;
    }
  }

  private async query<Value>(statement: Database.Statement, parameters: string[]): Promise<Value[]> {
    await this.yieldIfDue();
    return (statement.all(parameters) as { found: Value }[]).map(({ found }) => found);
  }

  private async queryOne(statement: Database.Statement, parameters: string[]): Promise<string | null> {
    await this.yieldIfDue();
    return (statement.get(parameters) as { found: string } | undefined)?.found ?? null;
  }

  private async yieldIfDue(): Promise<void> {
    if (performance.now() < this.turnEnds) return;
    await setImmediate();
    this.turnEnds = performance.now() + MAX_BLOCKING_MS;
  }
}
