import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError } from '@regdata/domain';
import type { BlobContent } from '@regdata/storage';

import { checkWritable } from '../files/check-writable.js';
import { type Report, describeFaults } from '../files/faults.js';
import { FileFinder } from '../files/find-files.js';
import type { HostOptions } from '../host.js';
import { withHost } from '../with-host.js';
import { describeModel } from './model-summary.js';
import { type TrainingOptions, readTrainingOrder, trainOnRules } from './obtain-model.js';

export interface TrainOptions extends HostOptions, TrainingOptions {
  readonly rules: readonly string[];
  readonly out: string;
  readonly report?: string;
}

export async function train(options: TrainOptions): Promise<Report> {
  const { out, report = `${out}.html` } = options;
  if (resolve(out) === resolve(report))
    throw new InputError(`${out}: --out and --report must be different files`);
  await checkWritable([out, report]);
  const finder = new FileFinder([out, report, options.store]);
  try {
    const files = await finder.find(options.rules);
    return await withHost(options, async (host) => {
      const { modelId, faults } = await trainOnRules(
        host,
        files,
        await readTrainingOrder(host, options),
        options.keepGoing ?? false,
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
