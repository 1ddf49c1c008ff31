import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { AnalyzeFlags } from '../actions/analyze.js';
import { countingOptions } from '../options/analysis-options.js';
import { configOption, integerBetween, modelOption, threadsOption } from '../options/shared-options.js';

function parseNames(text: string): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.includes(''))
    throw new InvalidArgumentError('It must be a comma-separated list of names, such as state,year.');
  return names;
}

/** Also accepts Python's `(?P<name>…)`, so that a pattern can be pasted from a QuantGov driver. */
function parsePattern(text: string): RegExp {
  try {
    if (!/\(\?P?<\w+>/.test(text)) throw new Error('It must have a named group, such as (?<year>\\d{4}).');
    return new RegExp(text.replaceAll('(?P<', '(?<'));
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

export function defineAnalyze(command: Command): void {
  const index = (option: Option, ...conflicts: string[]): Option =>
    option.conflicts(conflicts).helpGroup('Index columns (default: file):');
  command
    .description('count and classify any documents, and write CSV to standard output')
    .argument(
      '[path...]',
      'files, folders, .gz or .zip, of text, HTML, XML, PDF or Word; none, or -, reads standard input',
    )
    .addOption(
      index(
        new Option('--levels <names>', 'a name for each level of folders, such as state,year').argParser(
          parseNames,
        ),
        'pattern',
        'index',
      ),
    )
    .addOption(
      index(
        new Option(
          '--pattern <regex>',
          'named groups that match each path, such as (?<year>\\d{4})',
        ).argParser(parsePattern),
        'index',
      ),
    )
    .addOption(
      index(
        new Option('--index <file>', 'a CSV file with each document in its column "path", or else its last'),
      ),
    )
    .addOption(
      new Option('--as <format>', 'read every document so (default: by its name and content)').choices([
        'text',
        'html',
        'xml',
        'pdf',
      ]),
    )
    .option('--text-column <name>', 'read CSV or JSON Lines, and write a row for this field of each record')
    .option('--id-column <name>', 'the field that says which record it is (default: its number)')
    .addOption(modelOption('add the relevance to each class of a model'))
    .option('--level <number>', "only the model's classes of this level", integerBetween(1, 9))
    .option('--unfiltered', 'also the classes that fail the filter')
    .option('--keep-going', 'leave out files that cannot be read, list them, and exit with 2')
    .addOption(threadsOption())
    .addOption(configOption())
    .action(async (paths: string[], options: AnalyzeFlags) => {
      if (options.index !== undefined && paths.length > 0)
        command.error('error: --index lists the documents, so it cannot be used with paths');
      if (options.model === undefined && (options.level ?? options.unfiltered))
        command.error('error: --level and --unfiltered need --model');
      if (options.idColumn !== undefined && options.textColumn === undefined)
        command.error('error: --id-column needs --text-column');
      const hasNoPath = options.index === undefined && paths.length === 0;
      const lastTerm = options.terms?.at(-1) ?? '';
      if (hasNoPath && command.getOptionValueSource('terms') === 'cli' && existsSync(lastTerm))
        command.error(
          `error: --terms would take ${lastTerm} as a term; put the paths, or - for standard input, before it`,
        );
      if (hasNoPath && process.stdin.isTTY)
        command.error('error: give a path, or a document on standard input');
      await (await import('../actions/analyze.js')).runAnalyze(paths, options);
    });
  for (const option of countingOptions()) command.addOption(option);
}
