import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ALL_TITLES } from '@regdata/cfr';
import { RESERVED_TITLE } from '@regdata/domain';
import { DownloadError } from '@regdata/download';
import { checkWritable } from '@regdata/input-files';
import type { Progress } from '@regdata/service-kit';
import { lockFolder } from '@regdata/storage';
import {
  type AnnualFormat,
  FIRST_ONLINE_YEAR,
  type Hosts,
  PUBLIC_HOSTS,
  SourceCache,
  clientFor,
} from '@regdata/text-ingest/fetch';
import type { DownloadContext } from '../context.js';

export interface DownloadOptions extends Partial<Hosts> {
  readonly years?: readonly number[];
  readonly titles?: readonly number[];
  readonly format: AnnualFormat;
  readonly cache: string;
  readonly refresh?: boolean;
  readonly rate: number;
  readonly allowHosts?: readonly string[];
}

export interface Failure {
  readonly name: string;
  readonly cause: string;
}

/** Fetching stops after this many titles fail in a row. The host is then down, and each failure takes minutes. */
const MAX_FAILING_TITLES = 3;

/** One command's downloads. A volume that fails is recorded in `failures`, and the others are still fetched. */
export class Downloads {
  readonly failures: Failure[] = [];

  constructor(
    readonly cache: SourceCache,
    private readonly options: DownloadOptions,
    private readonly progress: Progress,
    private readonly warn: DownloadContext['warn'],
  ) {}

  async annualEditions(): Promise<string[]> {
    const { years = [], titles = ALL_TITLES, format } = this.options;
    const online = years.filter((year) => year >= FIRST_ONLINE_YEAR);
    if (online.length < years.length)
      this.warn(
        `Editions before ${FIRST_ONLINE_YEAR} exist only as scans, and are not fetched. Give their files to "regdata build --cfr".`,
      );
    const all: string[] = [];
    let [done, failing] = [0, 0];
    for (const year of online) {
      const lacking: number[] = [];
      for (const title of titles) {
        this.progress.report('Fetching titles', done++, online.length * titles.length);
        const { paths, failures } = await this.cache.annualTitle(year, title, format);
        all.push(...paths);
        this.failures.push(...failures);
        if (paths.length + failures.length === 0 && title !== RESERVED_TITLE) lacking.push(title);
        failing = paths.length === 0 && failures.length > 0 ? failing + 1 : 0;
        if (failing >= MAX_FAILING_TITLES)
          throw new DownloadError(
            `${failures[0]!.cause}\nStopped, because ${MAX_FAILING_TITLES} titles in a row failed to download. What was fetched is kept.`,
          );
      }
      if (lacking.length > 0)
        this.warn(`The ${year} edition has no volume online for title ${lacking.join(', ')}.`);
    }
    return all;
  }

  async ecfr(date?: string): Promise<string[]> {
    const titles = (this.options.titles ?? ALL_TITLES).filter((title) => title !== RESERVED_TITLE);
    const paths = await this.each('Fetching the eCFR', titles, (title) =>
      this.cache.ecfrTitle(title, date, this.warn),
    );
    const lacking = titles.filter((_title, at) => paths[at] === null);
    if (lacking.length > 0)
      this.warn(`The eCFR has no title ${lacking.join(', ')}${date ? ` as of ${date}` : ''}.`);
    return paths.filter((path) => path !== null);
  }

  federalRegister(years: readonly number[]): Promise<string[]> {
    return this.each('Fetching rules', years, (year) => this.cache.federalRegister(year));
  }

  private async each<Result>(
    step: string,
    numbers: readonly number[],
    fetch: (number: number) => Promise<Result>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    for (const number of numbers) {
      this.progress.report(step, results.length, numbers.length);
      results.push(await fetch(number));
    }
    return results;
  }
}

/** Locks the cache while `work` runs, because two commands would write into each other's partial files. */
export async function withDownloads<Result>(
  options: DownloadOptions,
  context: DownloadContext,
  work: (downloads: Downloads) => Promise<Result>,
): Promise<Result> {
  const { cache: folder, rate, allowHosts: alsoAllowed, refresh } = options;
  await checkWritable([join(folder, '.lock')]);
  if (!existsSync(folder)) {
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, '.gitignore'), '*\n');
  }
  const names = Object.keys(PUBLIC_HOSTS) as (keyof Hosts)[];
  const hosts = Object.fromEntries(
    names.map((name) => [name, options[name] ?? PUBLIC_HOSTS[name]]),
  ) as Record<keyof Hosts, string>;
  const client = clientFor(Object.values(hosts), {
    rate,
    alsoAllowed,
    onWait: context.warn,
  });
  const release = await lockFolder(
    join(folder, '.lock'),
    `${folder}: another command is fetching into this cache; wait for it, or pass a different --cache`,
  );
  try {
    return await context.withProgress((progress) =>
      work(new Downloads(new SourceCache(folder, client, hosts, refresh), options, progress, context.warn)),
    );
  } finally {
    release();
  }
}
