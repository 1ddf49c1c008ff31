import { type Command, Option } from 'commander';
import type { EvaluateFlags } from '../actions/evaluate.js';
import { integerBetween, modelOption, parseYear, storeOption } from '../options/shared-options.js';

export function defineEvaluate(command: Command): void {
  command
    .description('score a model against labelled parts or documents')
    .addOption(modelOption('the model to score').makeOptionMandatory())
    .requiredOption(
      '--labels <file>',
      'CSV with a column label or naics, and the columns title and part, or file',
    )
    .addOption(
      new Option(
        '--cfr <path...>',
        'CFR volumes that have the parts (default: the years in the store)',
      ).conflicts('store'),
    )
    .addOption(
      new Option(
        '--documents <path>',
        "the folder that has the files (default: the labels' folder)",
      ).conflicts(['cfr', 'year']),
    )
    .option('--year <year>', 'edition of the parts (default: the latest that has each)', parseYear)
    .option(
      '--level <number>',
      'only this level (default: each, down to that of the finest label)',
      integerBetween(1, 9),
    )
    .option('--misses <count>', 'worst misses to show', integerBetween(0, 1e6), 10)
    .option('--json', 'write JSON')
    .addOption(storeOption())
    .action(async (options: EvaluateFlags) => (await import('../actions/evaluate.js')).runEvaluate(options));
}
