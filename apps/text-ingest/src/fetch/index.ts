export type { AnnualFormat } from './annual-editions.js';
export { FIRST_ONLINE_YEAR, type Hosts, PUBLIC_HOSTS, RESERVED_TITLE, clientFor } from './hosts.js';
export { type NaicsVintage, SourceCache } from './source-cache.js';
