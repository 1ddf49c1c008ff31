import { InputError, sha256 } from '@regdata/domain';
import mongoose, { type Model, Schema } from 'mongoose';
import { type CollectionName, type Collections, STORE_FORMAT_VERSION } from './collections.js';
import { ResultStore } from './result-store.js';

export interface MongoSettings {
  readonly url: string;
  readonly database: string;
  /** These override any credentials in the URL. */
  readonly credentials?: { readonly username: string; readonly password: string } | undefined;
  /** When absent, the URL decides. */
  readonly tls?: { readonly ca?: string | undefined } | undefined;
  readonly timeoutMs: number;
}

/**
 * A result is stored as JSON text, as in SQLite, so that both stores return exactly the same value. One that could
 * exceed MongoDB's limit of 16 MB is split, and its row lists the ids of the pieces.
 */
interface Row {
  _id: string;
  body?: string;
  pieces?: string[];
}

const rowSchema = new Schema<Row>(
  { _id: String, body: String, pieces: { type: [String], default: undefined } },
  { versionKey: false, autoCreate: false, autoIndex: false, bufferCommands: false },
);

/** The length of a piece in UTF-16 code units. Each takes at most three bytes of UTF-8, so a piece is under 16 MB. */
const PIECE_LENGTH = 4 << 20;
const PIECES = 'pieces';
const FORMAT = { collection: 'store', id: 'format' };
const IDS_PER_QUERY = 5000;

export class MongoResultStore extends ResultStore {
  private readonly connection = mongoose.createConnection();

  constructor(private readonly settings: MongoSettings) {
    super();
    // A connection error also fails a query, which reports it. With no listener, it would crash the process as well.
    this.connection.on('error', () => undefined);
  }

  /** Connects, and marks a new database with its format. After this the driver reconnects by itself. */
  async open(): Promise<void> {
    const { url, database, credentials, tls, timeoutMs } = this.settings;
    await this.connection.openUri(url, {
      dbName: database,
      ...(credentials && { auth: credentials }),
      ...(tls && { tls: true }),
      ...(tls?.ca !== undefined && { ca: tls.ca }),
      // An event is sent right after its result is stored, so writes must be durable and reads must go to the primary.
      writeConcern: { w: 'majority' },
      readPreference: 'primary',
      maxPoolSize: 10,
      serverSelectionTimeoutMS: Math.min(timeoutMs, 5000),
      connectTimeoutMS: timeoutMs,
      socketTimeoutMS: timeoutMs,
    });
    const body = JSON.stringify({ format: 'regdata-store', version: STORE_FORMAT_VERSION });
    const marker = await this.rowsOf(FORMAT.collection)
      .findByIdAndUpdate(FORMAT.id, { $setOnInsert: { body } }, { upsert: true, returnDocument: 'after' })
      .lean();
    const { version } = JSON.parse(marker.body!) as { version: unknown };
    if (version !== STORE_FORMAT_VERSION) {
      throw new InputError(
        `The database ${database} has store format ${String(version)}, and this release reads format ${STORE_FORMAT_VERSION}`,
      );
    }
  }

  /** Fails unless the database can be read with these credentials. */
  async check(): Promise<void> {
    await this.rowsOf(FORMAT.collection).exists({ _id: FORMAT.id });
  }

  close(): Promise<void> {
    return this.connection.destroy();
  }

  async findMany<Name extends CollectionName>(
    collection: Name,
    ids: readonly string[],
  ): Promise<(Collections[Name] | undefined)[]> {
    const rows = await this.rowsById(collection, ids);
    return Promise.all(ids.map(async (id) => (rows.has(id) ? this.valueIn<Name>(rows.get(id)!) : undefined)));
  }

  async missing(collection: CollectionName, ids: readonly string[]): Promise<string[]> {
    const rows = await this.rowsById(collection, ids, { _id: 1 });
    return ids.filter((id) => !rows.has(id));
  }

  async list<Name extends CollectionName>(collection: Name): Promise<Collections[Name][]> {
    const rows = await this.rowsOf(collection).find().sort({ _id: 1 }).lean();
    return Promise.all(rows.map((row) => this.valueIn<Name>(row)));
  }

  async putMany<Name extends CollectionName>(
    collection: Name,
    documents: Iterable<readonly [string, Collections[Name]]>,
  ): Promise<void> {
    const rows: Row[] = [];
    for (const [_id, document] of new Map(documents)) {
      const body = JSON.stringify(document);
      rows.push(body.length <= PIECE_LENGTH ? { _id, body } : { _id, pieces: await this.putPieces(body) });
    }
    await this.replace(collection, rows);
  }

  /** Pieces are keyed by content and stored before their row, so a reader never meets a mix of two values. */
  private async putPieces(body: string): Promise<string[]> {
    const pieces: Row[] = [];
    for (let start = 0, end; start < body.length; start = end) {
      end = start + PIECE_LENGTH;
      // Do not split a surrogate pair, because half of one cannot be encoded as UTF-8.
      if ((body.codePointAt(end - 1) ?? 0) > 0xffff) end--;
      const piece = body.slice(start, end);
      pieces.push({ _id: sha256(piece), body: piece });
    }
    await this.replace(PIECES, pieces);
    return pieces.map(({ _id }) => _id);
  }

  private async valueIn<Name extends CollectionName>({ body, pieces = [] }: Row): Promise<Collections[Name]> {
    const rows = await this.rowsById(PIECES, pieces);
    return JSON.parse(body ?? pieces.map((id) => rows.get(id)!.body).join('')) as Collections[Name];
  }

  private async replace(collection: string, rows: readonly Row[]): Promise<void> {
    if (rows.length === 0) return;
    await this.rowsOf(collection).bulkWrite(
      rows.map((row) => ({ replaceOne: { filter: { _id: row._id }, replacement: row, upsert: true } })),
    );
  }

  private async rowsById(
    collection: string,
    ids: readonly string[],
    fields: { _id?: 1 } = {},
  ): Promise<Map<string, Row>> {
    const rows = new Map<string, Row>();
    for (let from = 0; from < ids.length; from += IDS_PER_QUERY) {
      const filter = { _id: { $in: ids.slice(from, from + IDS_PER_QUERY) } };
      for (const row of await this.rowsOf(collection).find(filter, fields).lean()) rows.set(row._id, row);
    }
    return rows;
  }

  private rowsOf(collection: string): Model<Row> {
    return (
      (this.connection.models[collection] as Model<Row> | undefined) ??
      this.connection.model(collection, rowSchema, collection)
    );
  }
}
