import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { DownloadError, type PoliteClient, downloadFile, sizeOf } from '@regdata/download';
import * as z from 'zod';
import { isHollow, isVolume } from './checks.js';

export type AnnualFormat = 'xml' | 'html';

export interface FetchedTitle {
  readonly paths: readonly string[];
  /** The volumes that exist, or may exist, but could not be downloaded in either format. */
  readonly failures: readonly { readonly name: string; readonly cause: string }[];
}

/** The size of each volume's XML, by its number. */
export type Listing = ReadonlyMap<number, number | undefined>;

/**
 * A title ends after this many missing volumes in a row. One is not enough, as a withdrawn volume leaves a gap of
 * one.
 */
const MISSES_THAT_END_A_TITLE = 2;
const MAX_VOLUMES = 99;
const listingSchema = z.object({
  files: z.array(z.object({ name: z.string(), size: z.coerce.number().optional().catch(undefined) })),
});

/**
 * The annual editions on govinfo. Only the XML has listings, so a volume with no XML is found by requesting its HTML.
 */
export class AnnualEditions {
  /** With `refresh`, a cached volume is fetched again unless a listed size shows that it is the same. */
  constructor(
    private readonly client: PoliteClient,
    private readonly govinfoUrl: string,
    private readonly refresh = false,
  ) {}

  /** Fetches a title's listing. `folder` is used for a temporary file. */
  async listing(year: number, title: number, folder: string): Promise<Listing> {
    const path = join(folder, `.listing-${process.pid}.json`);
    const parse = async (file: string): Promise<z.infer<typeof listingSchema>> =>
      listingSchema.parse(JSON.parse(await readFile(file, 'utf8')));
    const isListed = await downloadFile(this.client, {
      path,
      url: `${this.govinfoUrl}/bulkdata/json/CFR/${year}/title-${title}`,
      // govinfo answers any other Accept header with 406.
      accept: 'application/json',
      faultIn: (file) =>
        parse(file).then(
          () => null,
          () => 'it is not a JSON listing of files',
        ),
    });
    const { files } = isListed ? await parse(path).finally(() => rm(path)) : { files: [] };
    // A listing's links are not followed: each URL is built from the configured host.
    const volumeName = new RegExp(`^CFR-${year}-title${title}-vol([1-9]\\d?)\\.xml$`);
    return new Map(
      files.flatMap(({ name, size }) => {
        const volume = volumeName.exec(name)?.[1];
        return volume === undefined ? [] : [[Number(volume), size || undefined] as const];
      }),
    );
  }

  /** Downloads each volume into `folder` unless it is cached, in the `preferred` format or else in the other. */
  async fetchTitle(
    year: number,
    title: number,
    listing: Listing,
    preferred: AnnualFormat,
    folder: string,
  ): Promise<FetchedTitle> {
    const paths: string[] = [];
    const failures: FetchedTitle['failures'][number][] = [];
    const lastListed = Math.max(0, ...listing.keys());
    for (
      let volume = 1, misses = 0;
      volume <= MAX_VOLUMES && (volume <= lastListed || misses < MISSES_THAT_END_A_TITLE);
      volume++
    ) {
      const name = `CFR-${year}-title${title}-vol${volume}`;
      const causes: string[] = [];
      let path: string | null = null;
      for (const format of preferred === 'xml' ? (['xml', 'html'] as const) : (['html', 'xml'] as const)) {
        if (path !== null || (format === 'xml' && !listing.has(volume))) continue;
        path = await this.fetchVolume(
          { name, year, title, bytes: listing.get(volume) },
          format,
          folder,
        ).catch((error: unknown) => {
          if (!(error instanceof DownloadError)) throw error;
          causes.push(error.message);
          return null;
        });
        if (path === null || !(await isHollow(path))) continue;
        causes.push('its XML has a cover and no rules');
        path = null;
      }
      if (path !== null) paths.push(path);
      else if (causes.length > 0 || listing.has(volume))
        failures.push({ name, cause: causes.join('; ') || 'it is listed, but the server has no such file' });
      misses = path === null ? misses + 1 : 0;
    }
    return { paths, failures };
  }

  private async fetchVolume(
    { name, year, title, bytes }: { name: string; year: number; title: number; bytes: number | undefined },
    format: AnnualFormat,
    folder: string,
  ): Promise<string | null> {
    const wanted =
      format === 'xml'
        ? {
            path: join(folder, `${name}.xml`),
            url: `${this.govinfoUrl}/bulkdata/CFR/${year}/title-${title}/${name}.xml`,
            bytes,
            faultIn: isVolume('annual-xml', title),
          }
        : {
            path: join(folder, `${name}.htm`),
            url: `${this.govinfoUrl}/content/pkg/${name}/html/${name}.htm`,
            faultIn: isVolume('gpo-text', title),
          };
    // If the cached size differs from the listing's, GPO has reissued the volume.
    const cached = await sizeOf(wanted.path);
    const isCached =
      cached !== undefined && (wanted.bytes === undefined ? !this.refresh : cached === wanted.bytes);
    return isCached || (await downloadFile(this.client, wanted)) ? wanted.path : null;
  }
}
