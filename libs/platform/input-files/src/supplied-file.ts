import type { ByteRange } from '@regdata/storage';

/** Where a compressed file lies in an archive, with the size and checksum that the archive states for its content. */
export interface Deflated extends Required<ByteRange> {
  readonly archive: string;
  readonly bytes: number;
  readonly crc32: number;
}

/** A file that someone supplies. It can be opened more than once. */
export interface SuppliedFile {
  readonly name: string;
  open(): AsyncIterable<Uint8Array>;
  /** Set for a plain file on disk, which another thread can open. */
  readonly path?: string;
  /** Set for a deflated entry of an archive on disk, which another thread can decompress. */
  readonly deflated?: Deflated | undefined;
  /** Set if the supplier has hashed the file already, which saves reading it an extra time. */
  readonly checksum?: { readonly sha256: string; readonly bytes: number };
  /**
   * A fingerprint that is the same only for the same, unchanged file. A volume with a known stamp is not read again.
   */
  readonly stamp?: string | undefined;
}
