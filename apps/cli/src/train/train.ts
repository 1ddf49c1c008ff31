import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError } from '@regdata/domain';
import type { BlobContent } from '@regdata/storage';

import type { DownloadOptions } from '../fetch/downloads.js';
import { checkWritable } from '../files/check-writable.js';
import { type Report, describeFaults } from '../files/faults.js';
import { FileFinder } from '../files/find-files.js';
import { withoutPackageExtras } from '../files/govinfo-packages.js';
import type { HostOptions } from '../host.js';
import { withHost } from '../with-host.js';
import { describeModel, describeSize } from './model-summary.js';
import { withNaicsList } from './naics-vintage.js';
import { type TrainingOptions, readTrainingOrder, trainOnRules, trainingPaths } from './obtain-model.js';

export interface TrainOptions extends HostOptions, TrainingOptions, DownloadOptions {
  readonly out: string;
  readonly report?: string;
}

export async function train(given: TrainOptions): Promise<Report> {
  const options = await withNaicsList(given);
  const { out, report = `${out}.html` } = options;
  if (resolve(out) === resolve(report))
    throw new InputError(`${out}: --out and --report must be different files`);
  await checkWritable([out, report]);
  const { paths, lists } = trainingPaths(options);
  const finder = new FileFinder([out, report, options.store, options.config ?? [], lists].flat());
  try {
    const files = withoutPackageExtras(await finder.find(paths));
    return await withHost(options, async (host) => {
      const { modelId, faults } = await trainOnRules(
        host,
        files,
        await readTrainingOrder(host, options),
        options,
        (size) => {
          host.progress.clear?.();
          console.log(`${describeSize(size)}\n`);
        },
      );
      await replaceFile(out, host.series.modelFile(modelId));
      await replaceFile(report, host.series.modelReport(modelId));
      const lines = [
        ...describeModel(await host.series.trainingOf(modelId)),
        `Wrote the model to ${out} and its report to ${report}`,
      ];
      return { summary: lines.join('\n'), skipped: describeFaults(faults) };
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
