import type { ByteRange } from '@regdata/storage';

/** Where a file lies in an archive, and what the archive says that it unpacks to. */
export interface Deflated extends Required<ByteRange> {
  readonly archive: string;
  readonly bytes: number;
  readonly crc32: number;
}

/** A file that someone supplies. It can be opened more than once. */
export interface SuppliedFile {
  readonly name: string;
  open(): AsyncIterable<Uint8Array>;
  /** Set for a file of its own on disk, which another thread can open. */
  readonly path?: string;
  /** Set for one that is deflated in an archive on disk, which another thread can unpack. */
  readonly deflated?: Deflated | undefined;
  /** Saves a reading, where the supplier has measured the file already. */
  readonly checksum?: { readonly sha256: string; readonly bytes: number };
  /** The same only for the same file, unchanged, so that a volume that is known by it need not be read. */
  readonly stamp?: string | undefined;
}
