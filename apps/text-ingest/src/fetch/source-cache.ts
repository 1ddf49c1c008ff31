import { readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { parseOmbList } from '@regdata/cfr';
import { DownloadError, type PoliteClient, type Wanted, downloadFile, sizeOf } from '@regdata/download';
import { parseNaicsList } from '@regdata/taxonomy';
import { AnnualEditions, type AnnualFormat, type FetchedTitle } from './annual-editions.js';
import { isListFor, isVolume, isZip } from './checks.js';
import type { Hosts } from './hosts.js';

const NAICS_PATHS = {
  2007: 'reference_files_tools/2007/naics07.txt',
  2012: '2012NAICS/2-digit_2012_Codes.xls',
  2017: '2017NAICS/2-6%20digit_2017_Codes.xlsx',
  2022: '2022NAICS/2-6%20digit_2022_Codes.xlsx',
};
export type NaicsVintage = `${keyof typeof NAICS_PATHS}`;

/** GPO posts an edition over the year and into the next. */
const YEARS_UNTIL_SETTLED = 2;

/** A folder of downloads. Each method returns paths in it, and asks the hosts only for what it lacks. */
export class SourceCache {
  private readonly editions: AnnualEditions;

  /** With `refresh`, what counts as final is asked about again. */
  constructor(
    private readonly folder: string,
    private readonly client: PoliteClient,
    private readonly hosts: Hosts,
    private readonly refresh = false,
    private readonly today = new Date(),
  ) {
    this.editions = new AnnualEditions(client, hosts.govinfoUrl);
  }

  /** A title of an edition that no longer grows is noted as whole, and then needs no network. */
  async annualTitle(year: number, title: number, format: AnnualFormat): Promise<FetchedTitle> {
    const folder = join(this.folder, 'cfr', String(year));
    const note = join(folder, `.title-${title}-${format}.json`);
    const noted = this.refresh ? null : await wholeTitle(note, folder);
    if (noted) return { paths: noted, failures: [] };
    const fetched = await this.editions.fetchTitle(
      year,
      title,
      await this.editions.listing(year, title, folder),
      format,
      folder,
    );
    if (
      fetched.paths.length > 0 &&
      fetched.failures.length === 0 &&
      year <= this.today.getUTCFullYear() - YEARS_UNTIL_SETTLED
    ) {
      const sizes = await Promise.all(
        fetched.paths.map(async (path) => [basename(path), await sizeOf(path)]),
      );
      await writeFile(note, JSON.stringify(Object.fromEntries(sizes)));
    }
    return fetched;
  }

  /** As of a date from the eCFR's API, or else today's from govinfo. `null` for a title that it lacks. */
  async ecfrTitle(title: number, date?: string): Promise<string | null> {
    const path = join(
      this.folder,
      'ecfr',
      date ?? this.today.toISOString().slice(0, 10),
      `ECFR-title${title}.xml`,
    );
    const url =
      date === undefined
        ? `${this.hosts.govinfoUrl}/bulkdata/ECFR/title-${title}/ECFR-title${title}.xml`
        : `${this.hosts.ecfrUrl}/api/versioner/v1/full/${date}/title-${title}.xml`;
    return (await this.has({ url, path, faultIn: isVolume('ecfr-xml', title) })) ? path : null;
  }

  /** This year's grows every day, so it is fetched each time, and kept apart from the whole year's. */
  federalRegister(year: number): Promise<string> {
    const isGrowing = year >= this.today.getUTCFullYear();
    const path = join(
      this.folder,
      isGrowing ? 'federal-register-so-far' : 'federal-register',
      `FR-${year}.zip`,
    );
    return this.require(
      { path, url: `${this.hosts.govinfoUrl}/bulkdata/FR/${year}/FR-${year}.zip`, faultIn: isZip },
      isGrowing,
    );
  }

  naics(vintage: NaicsVintage): Promise<string> {
    const url = `${this.hosts.censusUrl}/naics/${NAICS_PATHS[vintage]}`;
    return this.require({
      url,
      path: join(this.folder, 'reference', decodeURIComponent(basename(url))),
      faultIn: isListFor(parseNaicsList),
    });
  }

  omb(): Promise<string> {
    const url = `${this.hosts.ombUrl}/data/omb_bureau_codes.csv`;
    return this.require({
      url,
      path: join(this.folder, 'reference', basename(url)),
      faultIn: isListFor(parseOmbList),
    });
  }

  private async has(wanted: Wanted, isStale = false): Promise<boolean> {
    return (
      (!this.refresh && !isStale && (await sizeOf(wanted.path)) !== undefined) ||
      downloadFile(this.client, wanted)
    );
  }

  private async require(wanted: Wanted, isStale?: boolean): Promise<string> {
    if (!(await this.has(wanted, isStale))) throw new DownloadError(`${wanted.url}: there is no such file`);
    return wanted.path;
  }
}

/** The files that a note lists, if each is still there at its size. */
async function wholeTitle(note: string, folder: string): Promise<string[] | null> {
  const sizes = await readFile(note, 'utf8')
    .then((text) => Object.entries(JSON.parse(text) as object))
    .catch(() => []);
  for (const [name, bytes] of sizes) if ((await sizeOf(join(folder, name))) !== bytes) return null;
  return sizes.length > 0 ? sizes.map(([name]) => join(folder, name)) : null;
}
