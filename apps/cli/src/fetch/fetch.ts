import { dirname } from 'node:path';
import { DownloadError } from '@regdata/download';
import type { NaicsVintage } from '@regdata/text-ingest/fetch';
import { plural } from '../wording.js';
import { type DownloadOptions, withDownloads } from './downloads.js';

export interface FetchOptions extends DownloadOptions {
  /** A date, or `true` for today's. */
  readonly ecfr?: string | true;
  readonly rules?: readonly number[];
  readonly naics?: NaicsVintage;
  readonly omb?: boolean;
}

/** Returns what is now in the cache, a line for each folder or single file. */
export function fetchSources(options: FetchOptions): Promise<string> {
  const { ecfr, rules = [], naics, omb } = options;
  return withDownloads(options, async (downloads) => {
    const lists = [
      ...(omb ? [await downloads.cache.omb()] : []),
      ...(naics ? [await downloads.cache.naics(naics)] : []),
    ];
    const folders = [
      ...(await downloads.annualEditions()),
      ...(ecfr ? await downloads.ecfr(ecfr === true ? undefined : ecfr) : []),
      ...(await downloads.federalRegister(rules)),
    ].map((path) => dirname(path));
    const lines = [
      ...[...new Set(folders)].map(
        (folder) => `${folder}: ${plural(folders.filter((each) => each === folder).length, 'file')}`,
      ),
      ...lists,
    ];
    if (downloads.failures.length > 0) {
      const causes = downloads.failures.map(({ name, cause }) => `${name}: ${cause}`);
      throw new DownloadError(
        [
          ...causes,
          `${plural(causes.length, 'volume')} could not be fetched. The rest is in ${options.cache}; run this again for what is lacking.`,
        ].join('\n'),
      );
    }
    if (lines.length === 0) throw new DownloadError('Nothing was found to fetch.');
    return lines.join('\n');
  });
}
