export { countPages, expectPrograms } from './read-page.js';
export { ScanReader, recognisePage, scannedPages } from './scan-reader.js';
