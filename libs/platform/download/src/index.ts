export { type Wanted, downloadFile, sizeOf } from './download-file.js';
export { DownloadError, PoliteClient, type RequestPolicy } from './polite-client.js';
