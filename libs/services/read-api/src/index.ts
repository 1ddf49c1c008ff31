export { ReadApiModule } from './read-api.module.js';
export { Snapshots } from './readers/snapshots.js';
export { serveExplorerAndDocs } from './serve-pages.js';
