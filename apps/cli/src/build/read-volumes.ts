import { fileNameClues } from '@regdata/cfr';
import { type Volume, compareText, outcomeOf } from '@regdata/domain';
import { type Fault, faultIn } from '../files/faults.js';
import type { InputFile } from '../files/input-file.js';
import type { Host } from '../host.js';

/** Submits the files and waits until each is split or has failed, so that all faults are known at once. */
export async function readVolumes(
  host: Host,
  files: readonly InputFile[],
  year: number | undefined,
): Promise<{ volumes: Volume[]; faults: Fault[] }> {
  const submitted: { file: InputFile; volume: Volume }[] = [];
  const faults: Fault[] = [];
  for (const [done, file] of files.entries()) {
    host.progress.report('Reading volumes', done, files.length);
    const outcome = await outcomeOf(() => host.volumes.submit(file, year));
    if (outcome.cause === undefined) {
      submitted.push({ file, volume: outcome.value });
    } else {
      const clues = fileNameClues(file.name);
      faults.push(faultIn(file, outcome.cause, { ...clues, year: year ?? clues.year }));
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
