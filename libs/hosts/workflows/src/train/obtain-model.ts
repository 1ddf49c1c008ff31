import {
  type EstimatorKind,
  type Industry,
  InputError,
  type Source,
  type TrainingSettings,
  type TrainingSize,
  outcomeOf,
} from '@regdata/domain';
import {
  type Fault,
  type InputFile,
  NO_PLACE,
  faultIn,
  readModelFile,
  readNamedFile,
  stopForFaults,
} from '@regdata/input-files';
import { labelReader, taxonomyFor } from '@regdata/taxonomy';
import type { TrainingOrder } from '@regdata/text-ingest';
import type { Host } from '../host.js';
import { withLimit } from '../with-limit.js';
import { labelFiles } from './labelled-files.js';

export interface TrainingOptions {
  readonly rules?: readonly string[];
  readonly trainers?: string;
  readonly labels?: string;
  readonly naics?: string;
  readonly categories?: string;
  readonly blacklist?: string;
  readonly labelCodes?: boolean;
  readonly estimator?: EstimatorKind;
  readonly cValues?: readonly number[];
  readonly seed?: number;
  readonly keepGoing?: boolean;
}

export async function readTrainingOrder(
  { training }: Host,
  options: TrainingOptions,
): Promise<Omit<TrainingOrder, 'rules'>> {
  const { naics, categories, blacklist, labelCodes, estimator, cValues, seed } = options;
  const settings: Partial<TrainingSettings> = {
    ...(blacklist !== undefined && {
      blacklist: await readNamedFile(blacklist, (file) => training.readBlacklist(file)),
    }),
    ...(labelCodes && { labelByCodes: true }),
    ...(estimator && { estimators: [estimator] }),
    ...(cValues && { cValues }),
    ...(seed !== undefined && { seed }),
  };
  return {
    settings,
    naics:
      categories !== undefined
        ? await readNamedFile(categories, (file) => training.submitCategoryList(file))
        : naics === undefined
          ? undefined
          : await readNamedFile(naics, (file) => training.submitNaicsList(file)),
  };
}

/** Returns the id of a built-in model, or of the one in a file that `regdata train` wrote. */
export function loadModel(
  host: Host,
  model: string,
  { naics }: Pick<TrainingOrder, 'naics'>,
): Promise<string> {
  return readModelFile(model, async (file) => {
    const modelId = await host.training.submitModel(file);
    const result = await host.untilTrained(modelId);
    if (!result.model) throw new InputError(result.cause);
    const codes = (industries: readonly Industry[]): string =>
      industries
        .map(({ code }) => code)
        .sort()
        .join();
    if (
      naics &&
      codes(naics.taxonomy.industries) !== codes([...result.model.industries, ...result.model.untrained])
    ) {
      throw new InputError(
        `it was trained on another NAICS list than ${naics.source.name}; leave out --naics, or train again`,
      );
    }
    return modelId;
  });
}

/** The paths to train on, and the label and category lists, which may be among them but are not trainers. */
export function trainingPaths({ rules, trainers, labels, categories }: TrainingOptions): {
  paths: readonly string[];
  lists: string[];
} {
  return { paths: rules ?? [trainers ?? []].flat(), lists: [labels ?? [], categories ?? []].flat() };
}

/** Checks the labels against the list before any document is stored. */
async function givenLabels(
  host: Host,
  files: readonly InputFile[],
  { naics }: Pick<TrainingOrder, 'naics'>,
  { trainers, labels: path }: TrainingOptions,
): Promise<{ source: Source; byFile: Map<InputFile, string[]> } | null> {
  if (trainers === undefined || path === undefined) return null;
  const byFile = await labelFiles(trainers, files, path);
  return readNamedFile(path, async (file) => {
    const labels = [...new Set([...byFile.values()].flat())];
    labels.forEach(labelReader(await taxonomyFor(naics?.taxonomy, labels)));
    return { source: await host.training.submitRules(file), byFile };
  });
}

/** Trains on the files. With `keepGoing`, those that cannot be read are left out and returned. */
export async function trainOnRules(
  host: Host,
  files: readonly InputFile[],
  order: Omit<TrainingOrder, 'rules'>,
  options: TrainingOptions,
  onFound?: (size: TrainingSize) => void,
): Promise<{ modelId: string; faults: Fault[] }> {
  const given = await givenLabels(host, files, order, options);
  const faults: Fault[] = [];
  const stored = new Map<InputFile, Source>();
  const outcomes = await withLimit(host.local ? 2 * host.local.threads : 1, (begin) =>
    host.progress.track(
      'Reading rules',
      files.map((file) => begin(() => outcomeOf(() => host.training.submitRules(file)))),
    ),
  );
  for (const [at, file] of files.entries()) {
    const outcome = outcomes[at]!;
    if (outcome.cause === undefined) stored.set(file, outcome.value);
    else faults.push(faultIn(file, outcome.cause, NO_PLACE));
  }
  for (;;) {
    if (faults.length > 0 && !options.keepGoing) stopForFaults(faults);
    const labelled = given
      ? { source: given.source, labels: [...stored.keys()].map((file) => given.byFile.get(file)!) }
      : undefined;
    const modelId = await host.training.request({ ...order, labelled, rules: [...stored.values()] });
    const result = await host.untilTrained(modelId, onFound);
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
