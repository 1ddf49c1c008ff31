import { Argument, type Command, Option } from 'commander';
import { DEFAULT_PORT, integerBetween, parseYear, serverOption, storeOption } from '../options.js';
import type { DiffOptions } from './diff.js';
import type { ServeOptions } from './serve.js';

export function defineServe(command: Command, version: string): void {
  command
    .description('serve the explorer and the API on a store')
    .addOption(storeOption())
    .option('--port <number>', 'port, or 0 for any that is free', integerBetween(0, 65535), DEFAULT_PORT)
    .option(
      '--host <address>',
      'address to listen on; anyone who can reach it can read the data',
      '127.0.0.1',
    )
    .action(async (options: ServeOptions) => (await import('./serve.js')).serve(options, version));
}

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
    .action(async (from: number, to: number, options: DiffOptions) => {
      if (options.part !== undefined && options.title === undefined)
        command.error('error: --part needs --title');
      console.log(await (await import('./diff.js')).diff(from, to, options));
    });
}
