import type { Command } from 'commander';
import type { TrainOptions } from '@regdata/workflows';
import { downloadOptions } from '../options/download-options.js';
import {
  PATHS_HELP,
  checkTrainers,
  hostOptions,
  rulesOption,
  trainingOptions,
} from '../options/shared-options.js';

export function defineTrain(command: Command): void {
  command
    .description('train the industry classifier, for "regdata build --model"')
    .addOption(rulesOption())
    .requiredOption('--out <file>', 'the model file')
    .option('--report <file>', "the model's report (default: the model file's name, and .html)")
    .addHelpText('after', PATHS_HELP)
    .action(async (options: TrainOptions) => {
      checkTrainers(command, options);
      if (!options.rules && options.trainers === undefined)
        command.error(
          "error: required option '--rules <path...>' not specified; or give --trainers and --labels",
        );
      await (await import('../actions/train.js')).runTrain(options);
    });
  const forNaics = downloadOptions().filter(({ long }) => /cache|refresh|rate|census|allow/.test(long!));
  for (const option of [...hostOptions(), ...trainingOptions(), ...forNaics]) command.addOption(option);
}
