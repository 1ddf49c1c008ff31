import { existsSync } from 'node:fs';
import type { DownloadContext } from '../context.js';
import type { DownloadOptions } from '../fetch/downloads.js';

const VINTAGES = ['2007', '2012', '2017', '2022'] as const;

/** If `naics` is a year, replaces it with the path of Census's list of that year, which is downloaded unless cached. */
export async function withNaicsList<Options extends DownloadOptions & { readonly naics?: string }>(
  options: Options,
  context: DownloadContext,
): Promise<Options> {
  const vintage = VINTAGES.find((year) => year === options.naics && !existsSync(year));
  if (!vintage) return options;
  const { withDownloads } = await import('../fetch/downloads.js');
  return { ...options, naics: await withDownloads(options, context, ({ cache }) => cache.naics(vintage)) };
}
