export * from './classifier-rows.js';
export { headerLine } from './csv.js';
export * from './data-package.js';
export * from './rows.js';
export * from './tables.js';
export * from './totals.js';
