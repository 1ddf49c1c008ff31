import { Readable } from 'node:stream';
import { fileNameClues } from '@regdata/cfr';
import {
  InputError,
  type Outcome,
  type PageList,
  SetupError,
  type Volume,
  compareText,
  outcomeOf,
} from '@regdata/domain';
import {
  type Fault,
  type InputFile,
  type SuppliedFile,
  type SuppliedVolume,
  describeFaults,
  faultIn,
  groupPages,
  stopForFaults,
} from '@regdata/input-files';
import type { Host } from '../host.js';
import { withLimit } from '../with-limit.js';

interface VolumeOptions {
  readonly year?: number;
  readonly title?: number;
  readonly keepGoing?: boolean;
}

/**
 * Submits the files and waits until each is split or has failed, so that all faults can be reported together. If the
 * concurrent work in `meanwhile` fails, this stops with its error.
 */
export async function readVolumes(
  host: Host,
  inputs: readonly InputFile[],
  options: VolumeOptions,
  meanwhile?: Promise<unknown>,
): Promise<{ volumes: Volume[]; faults: Fault[] }> {
  const files = await groupPages(inputs);
  const [outcomes] = await withLimit(host.local ? host.local.threads + 1 : 1, (begin) => {
    const submissions = files.map((file) => begin(() => submit(host, file, options)));
    return Promise.all([host.progress.track('Reading volumes', submissions), meanwhile]);
  });
  const submitted: { file: SuppliedVolume; volume: Volume }[] = [];
  const faults: Fault[] = [];
  for (const [at, file] of files.entries()) {
    const outcome = outcomes[at]!;
    if (outcome.cause === undefined) {
      submitted.push({ file, volume: outcome.value });
    } else {
      const clues = fileNameClues(file.name);
      faults.push(faultIn(file, outcome.cause, { ...clues, year: options.year ?? clues.year }));
    }
  }

  const causes = await host.untilSplit(submitted.map(({ volume }) => volume));
  const volumes: Volume[] = [];
  for (const [at, { file, volume }] of submitted.entries()) {
    const cause = causes[at];
    if (cause === undefined) volumes.push(volume);
    else faults.push(faultIn(file, cause, volume));
  }
  return { volumes, faults: faults.sort((a, b) => compareText(a.location, b.location)) };
}

function submit(
  host: Host,
  file: SuppliedVolume,
  { year, title, keepGoing }: VolumeOptions,
): Promise<Outcome<Volume>> {
  return outcomeOf(async () => host.volumes.submit(await asOneFile(host, file), year, title)).catch(
    (error: unknown) => {
      // With --keep-going, a stray PDF among the volumes must not stop the build just because Tesseract is missing.
      if (keepGoing && error instanceof SetupError) return { cause: error.message.replace(/\s+/g, ' ') };
      throw error;
    },
  );
}

/** The pages of a scan are stored one by one, and a list of them is submitted as the volume. */
async function asOneFile(host: Host, { name, files }: SuppliedVolume): Promise<SuppliedFile> {
  if (files.length === 1) return files[0]!;
  const pages: PageList['pages'][number][] = [];
  for (const file of files) {
    const outcome = await outcomeOf(() => host.volumes.submitPage(file));
    if (outcome.cause !== undefined) throw new InputError(`${file.name}: ${outcome.cause}`);
    pages.push({ id: outcome.value.id, name: file.name });
  }
  const list: PageList = { format: 'regdata-pages', pages };
  return { name, open: () => Readable.from([Buffer.from(JSON.stringify(list))]) };
}

/** Reads the volumes of a build. It stops if none can be read, or if any cannot and `keepGoing` is not set. */
export async function readRequiredVolumes(
  host: Host,
  files: readonly InputFile[],
  options: VolumeOptions,
  meanwhile?: Promise<unknown>,
): ReturnType<typeof readVolumes> {
  const { volumes, faults } = await readVolumes(host, files, options, meanwhile);
  if (volumes.length === 0)
    throw new InputError(`${describeFaults(faults)}\nNothing was written: no CFR volume could be read.`);
  if (faults.length > 0 && !options.keepGoing) stopForFaults(faults);
  return { volumes, faults };
}
