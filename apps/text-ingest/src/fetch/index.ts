export type { AnnualFormat } from './annual-editions.js';
export {
  ALL_TITLES,
  FIRST_ONLINE_YEAR,
  FIRST_REGISTER_YEAR,
  type Hosts,
  PUBLIC_HOSTS,
  RESERVED_TITLE,
  clientFor,
} from './hosts.js';
export { type NaicsVintage, SourceCache } from './source-cache.js';
