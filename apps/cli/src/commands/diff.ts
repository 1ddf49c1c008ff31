import { Argument, type Command, Option } from 'commander';
import type { DiffFlags } from '../actions/diff.js';
import { integerBetween, parseYear, serverOption, storeOption } from '../options/shared-options.js';

export function defineDiff(command: Command): void {
  const ofParts = (flags: string, description: string): Option =>
    new Option(flags, description).conflicts('part');
  command
    .description('show the parts, or the sentences of one part, that changed between two years')
    .addArgument(new Argument('<from>', 'a year').argParser(parseYear))
    .addArgument(new Argument('<to>', 'another year').argParser(parseYear))
    .option('--title <number>', 'only this CFR title', integerBetween(1, 50))
    .option('--part <number>', 'the sentences of this part of --title, such as 101, 1c or 50-201')
    .addOption(ofParts('--agency <name>', "only this agency's parts"))
    .addOption(ofParts('--department <name>', "only this department's parts"))
    .addOption(ofParts('--industry <code>', 'weigh each part by its relevance to this industry'))
    .addOption(
      ofParts('--measure <name>', 'what to compare (default: restrictions)').choices([
        'restrictions',
        'words',
      ]),
    )
    .option('--no-smooth', "compare each year's own text, faults and all")
    .option('--top <count>', 'rows to show', integerBetween(0, 1e9), 20)
    .addOption(new Option('--csv', 'write every row as CSV').conflicts('json'))
    .option('--json', 'write the summary and every row as JSON')
    .addOption(storeOption())
    .addOption(serverOption())
    .action(async (from: number, to: number, options: DiffFlags) => {
      if (options.part !== undefined && options.title === undefined)
        command.error('error: --part needs --title');
      await (await import('../actions/diff.js')).runDiff(from, to, options);
    });
}
