export { type BlobContent, BlobStore, type ByteRange, Checksum, checksumOf, readAll } from './blob-store.js';
export { computeMissing } from './compute-missing.js';
export { ecfrOf, findPart, isCurrentEdition, modelOf, scoredParts } from './edition-results.js';
export { type EmbeddedStore, openEmbeddedStore, readEmbeddedStore } from './embedded-store.js';
export { FolderBlobStore } from './folder-blob-store.js';
export { holdFolder } from './hold-folder.js';
export { PackReader, PackWriter, readPartText, readSegment } from './packs.js';
export { ResultStore } from './result-store.js';
export { StatusReader } from './status-reader.js';
