import { InputError } from '@regdata/domain';
import { type EmbeddedHost, type HostOptions, withEmbeddedHost } from '../embedded-host.js';
import { FileFinder } from '../files/find-files.js';
import { type InputFile, readNamedFile } from '../files/input-file.js';
import { withProgress } from '../progress-bar.js';
import { type Fault, describeFaults, stopForFaults } from './faults.js';
import { publishEditions } from './publish-editions.js';
import { readVolumes } from './read-volumes.js';
import { summarise } from './summary.js';
import { trainModel } from './train-model.js';
import { checkWritable, writeDataset } from './write-dataset.js';

export interface BuildOptions extends HostOptions {
  readonly cfr: readonly string[];
  readonly out: string;
  readonly year?: number;
  readonly rules?: readonly string[];
  readonly naics?: string;
  readonly blacklist?: string;
  readonly omb?: string;
  readonly keepGoing?: boolean;
}

export interface BuildReport {
  readonly summary: string;
  /** The files that `keepGoing` left out, a line each; empty if none. */
  readonly skipped: string;
}

export async function build(options: BuildOptions): Promise<BuildReport> {
  await checkWritable(options.out);
  const finder = new FileFinder([options.out, options.store]);
  try {
    const files = { cfr: await finder.find(options.cfr), rules: await finder.find(options.rules ?? []) };
    return await withProgress((progress) =>
      withEmbeddedHost(options, progress, (host) => runBuild(host, files, options)),
    );
  } finally {
    finder.close();
  }
}

async function runBuild(
  host: EmbeddedHost,
  files: Record<'cfr' | 'rules', InputFile[]>,
  options: BuildOptions,
): Promise<BuildReport> {
  const { keepGoing = false } = options;
  // The small files come first, so that a slip in one of them costs no time.
  const ombId =
    options.omb === undefined
      ? null
      : await readNamedFile(options.omb, (file) => host.editions.submitOmbList(file));
  const naics =
    options.naics === undefined
      ? undefined
      : await readNamedFile(options.naics, (file) => host.training.submitNaicsList(file));
  const blacklist =
    options.blacklist === undefined
      ? undefined
      : await readNamedFile(options.blacklist, (file) => host.training.readBlacklist(file));

  const { volumes, faults: volumeFaults } = await readVolumes(host, files.cfr, options.year);
  if (volumes.length === 0)
    throw new InputError(
      `${describeFaults(volumeFaults)}\nNothing was written: no CFR volume could be read.`,
    );
  if (volumeFaults.length > 0 && !keepGoing) stopForFaults(volumeFaults);
  const training =
    files.rules.length > 0 ? await trainModel(host, files.rules, { naics, blacklist }, keepGoing) : null;

  const faults: Fault[] = [...volumeFaults, ...(training?.faults ?? [])];
  const unread = faults.map((fault) => fault.unread);
  const editions = await publishEditions(host, {
    volumes,
    unread,
    ombId,
    modelId: training?.modelId ?? null,
  });
  const dataset = await host.series.datasetOf(editions, unread);
  const removed = await writeDataset(dataset, options.out, host.progress);
  return { summary: summarise(dataset, options.out, removed), skipped: describeFaults(faults) };
}
