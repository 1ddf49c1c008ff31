import { fileNameClues } from '@regdata/cfr';
import { type Volume, compareText, outcomeOf, topicOf } from '@regdata/domain';
import type { EmbeddedHost } from '../embedded-host.js';
import { type Fault, faultIn } from '../files/faults.js';
import type { InputFile } from '../files/input-file.js';

/** Submits the files and waits until each is split or has failed, so that all faults are known at once. */
export async function readVolumes(
  host: EmbeddedHost,
  files: readonly InputFile[],
  year: number | undefined,
): Promise<{ volumes: Volume[]; faults: Fault[] }> {
  let done = 0;
  const advance = (by = 1): void => host.progress.report('Reading volumes', (done += by), files.length);
  const stopWatching = host.bus.watch('handled', (event) =>
    advance(Number(event.type === topicOf('volume.ingested'))),
  );
  advance(0);

  const submitted: { file: InputFile; volume: Volume }[] = [];
  const faults: Fault[] = [];
  for (const file of files) {
    const outcome = await outcomeOf(() => host.volumes.submit(file, year));
    if (outcome.cause === undefined) {
      submitted.push({ file, volume: outcome.value });
    } else {
      const clues = fileNameClues(file.name);
      faults.push(faultIn(file, outcome.cause, { ...clues, year: year ?? clues.year }));
      advance();
    }
  }
  await host.bus.idle();
  stopWatching();

  const volumes: Volume[] = [];
  for (const { file, volume } of submitted) {
    const cause = await host.volumes.faultOf(volume);
    if (cause === undefined) volumes.push(volume);
    else faults.push(faultIn(file, cause, volume));
  }
  return { volumes, faults: faults.sort((a, b) => compareText(a.location, b.location)) };
}
