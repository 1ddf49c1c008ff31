import { availableParallelism } from 'node:os';
import { Command, InvalidArgumentError } from 'commander';
import type { BuildOptions } from './build/build.js';

/** Each thread holds a volume and a model, so more than this must be asked for. */
const MOST_DEFAULT_THREADS = 4;
const WRITTEN_WITHOUT_SOME_FILES = 2;

function integerBetween(least: number, most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) {
      throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
    }
    return Number(text);
  };
}

/** The command line. Each command loads its code only when it runs, so that `--help` is quick. */
export function createProgram(version: string): Command {
  const program = new Command('regdata')
    .description('Measures the US Code of Federal Regulations by the method of RegData 3.0.')
    .version(version)
    .showHelpAfterError('(--help lists the options)');

  program
    .command('build')
    .description("turn CFR volumes into RegData's CSV files")
    .requiredOption('--cfr <path...>', 'CFR volumes as GPO text, HTML, annual XML or eCFR XML')
    .requiredOption('--out <dir>', 'folder for the dataset')
    .option(
      '--year <year>',
      "edition year of all the volumes (default: from GPO's file name, else the content)",
      integerBetween(1938, 2099),
    )
    .option('--rules <path...>', 'Federal Register issues or rules, to train the industry classifier on')
    .option('--naics <file>', 'NAICS codes and titles, as text or CSV (default: the packaged 2017 list)')
    .option(
      '--blacklist <file>',
      'industry names that label no rule, one a line (default: seven everyday names)',
    )
    .option('--omb <file>', "OMB's agency and bureau codes, as CSV")
    .option('--keep-going', 'leave out files that cannot be read, list them in coverage.csv, and exit with 2')
    .option('--store <dir>', 'where work is kept, so that a later build does only what is new', '.regdata')
    .option(
      '--threads <count>',
      'worker threads',
      integerBetween(1, 256),
      Math.min(availableParallelism(), MOST_DEFAULT_THREADS),
    )
    .addHelpText('after', '\nA path is a file, a folder, a .gz or a .zip.')
    .action(async (options: BuildOptions) => {
      const { build } = await import('./build/build.js');
      const { summary, skipped } = await build(options);
      console.log(summary);
      if (skipped === '') return;
      console.error(`These files were left out:\n${skipped}`);
      process.exitCode = WRITTEN_WITHOUT_SOME_FILES;
    });
  return program;
}
