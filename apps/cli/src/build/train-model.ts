import { InputError, type Source, outcomeOf } from '@regdata/domain';
import type { TrainingOrder } from '@regdata/text-ingest';
import type { EmbeddedHost } from '../embedded-host.js';
import type { InputFile } from '../files/input-file.js';
import { type Fault, faultIn, stopForFaults } from './faults.js';

const NO_PLACE = { year: null, title: null, volume: null };

/** Trains on the files. With `keepGoing`, those that cannot be read are left out and returned. */
export async function trainModel(
  host: EmbeddedHost,
  files: readonly InputFile[],
  order: Omit<TrainingOrder, 'rules'>,
  keepGoing: boolean,
): Promise<{ modelId: string; faults: Fault[] }> {
  const faults: Fault[] = [];
  const stored = new Map<InputFile, Source>();
  for (const [done, file] of files.entries()) {
    host.progress.report('Reading rules', done, files.length);
    const outcome = await outcomeOf(() => host.training.submitRules(file));
    if (outcome.cause === undefined) stored.set(file, outcome.value);
    else faults.push(faultIn(file, outcome.cause, NO_PLACE));
  }
  for (;;) {
    if (faults.length > 0 && !keepGoing) stopForFaults(faults);
    const modelId = await host.training.request({ ...order, rules: [...stored.values()] });
    await host.bus.idle();
    const result = (await host.training.resultOf(modelId))!;
    if (result.model) return { modelId, faults };
    if (result.faults.length === 0) throw new InputError(`${result.cause}\nNothing was written.`);
    const causes = new Map(result.faults.map(({ sourceId, cause }) => [sourceId, cause]));
    for (const [file, { id }] of stored) {
      if (!causes.has(id)) continue;
      faults.push(faultIn(file, causes.get(id)!, NO_PLACE));
      stored.delete(file);
    }
  }
}
