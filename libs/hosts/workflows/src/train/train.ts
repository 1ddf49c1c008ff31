import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { Training } from '@regdata/dataset';
import { InputError, type TrainingSize } from '@regdata/domain';
import { type Fault, FileFinder, checkWritable, withoutPackageExtras } from '@regdata/input-files';
import type { BlobContent } from '@regdata/storage';
import type { WorkflowContext } from '../context.js';
import type { DownloadOptions } from '../fetch/downloads.js';
import type { HostOptions } from '../host.js';
import { withNaicsList } from './naics-vintage.js';
import { type TrainingOptions, readTrainingOrder, trainOnRules, trainingPaths } from './obtain-model.js';

export interface TrainOptions extends HostOptions, TrainingOptions, DownloadOptions {
  readonly out: string;
  readonly report?: string;
}

export interface TrainResult {
  readonly training: Training;
  /** The path of the model's report. */
  readonly report: string;
  /** The inputs that `keepGoing` left out. */
  readonly faults: readonly Fault[];
}

/** Trains a model and writes it to `out`. `onFound` is called once before the fits begin. */
export async function train(
  given: TrainOptions,
  context: WorkflowContext,
  onFound: (size: TrainingSize) => void,
): Promise<TrainResult> {
  const options = await withNaicsList(given, context);
  const { out, report = `${out}.html` } = options;
  if (resolve(out) === resolve(report))
    throw new InputError(`${out}: --out and --report must be different files`);
  await checkWritable([out, report]);
  const { paths, lists } = trainingPaths(options);
  const finder = new FileFinder([out, report, options.store, options.config ?? [], lists].flat());
  try {
    const files = withoutPackageExtras(await finder.find(paths));
    return await context.withHost(async (host) => {
      const { modelId, faults } = await trainOnRules(
        host,
        files,
        await readTrainingOrder(host, options),
        options,
        (size) => {
          host.progress.clear?.();
          onFound(size);
        },
      );
      await replaceFile(out, host.datasets.modelFile(modelId));
      await replaceFile(report, host.datasets.modelReport(modelId));
      return { training: await host.datasets.trainingOf(modelId), report, faults };
    });
  } finally {
    finder.close();
  }
}

async function replaceFile(path: string, content: BlobContent): Promise<void> {
  const unfinished = `${path}.unfinished`;
  await mkdir(dirname(path), { recursive: true });
  try {
    await writeFile(unfinished, content);
    await rename(unfinished, path);
  } finally {
    await rm(unfinished, { force: true });
  }
}
