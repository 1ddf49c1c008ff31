export { type Wanted, downloadFile, sizeOf } from './download-file.js';
export { DownloadError, PoliteClient, type Politeness } from './polite-client.js';
