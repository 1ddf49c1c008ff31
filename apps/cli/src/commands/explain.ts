import type { Command } from 'commander';
import type { ExplainFlags } from '../actions/explain.js';
import { integerBetween, modelOption, parseYear, storeOption } from '../options/shared-options.js';

export function defineExplain(command: Command): void {
  command
    .description("show the words and passages behind a part's relevance to an industry")
    .requiredOption('--title <number>', 'CFR title', integerBetween(1, 50))
    .requiredOption('--part <number>', 'part, such as 101, 1c or 50-201')
    .requiredOption('--industry <code>', 'NAICS code')
    .option('--year <year>', 'edition (default: the latest that has the part)', parseYear)
    .addOption(modelOption("in place of the year's own model"))
    .option('--top <count>', 'words or phrases to show in each direction', integerBetween(1, 1e6), 10)
    .option('--passages <count>', 'passages to show for each', integerBetween(0, 1e6), 2)
    .option('--json', 'write JSON')
    .addOption(storeOption())
    .action(async (options: ExplainFlags) => (await import('../actions/explain.js')).runExplain(options));
}
