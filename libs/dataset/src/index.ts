export * from './bundles.js';
export * from './classifier-rows.js';
export { type Cell, csvLines, headerLine } from './csv.js';
export * from './data-package.js';
export * from './parquet.js';
export * from './rows.js';
export * from './tables.js';
export * from './totals.js';
