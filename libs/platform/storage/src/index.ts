export {
  type BlobContent,
  BlobStore,
  type ByteRange,
  Checksum,
  checksumOf,
  putWithChecksum,
  damagedBlob,
  readAll,
} from './blob-store.js';
export { blobKeys } from './blob-keys.js';
export { BlockingBlobStore, writeBlocking } from './blocking-blob-store.js';
export { CachingResultStore } from './caching-result-store.js';
export type { CollectionName, Collections } from './collections.js';
export { computeMissing } from './compute-missing.js';
export { type EmbeddedStore, openEmbeddedStore, readEmbeddedStore } from './embedded-store.js';
export { FolderBlobStore } from './folder-blob-store.js';
export { lockFolder } from './lock-folder.js';
export { PackReader, PackWriter, mapTexts, readPartText, readSegment } from './packs.js';
export { ResultStore } from './result-store.js';
export { readInto, withBuffer } from './buffer-pool.js';
