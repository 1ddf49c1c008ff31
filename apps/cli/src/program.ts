import { Argument, Command, Option } from 'commander';
import { countingOptions, unitOptions } from './analysis-options.js';
import { defineAnalyze } from './analyze/command.js';
import type { BuildOptions } from './build/build.js';
import { SERVICE_NAMES, type ServiceName } from './cluster/service-names.js';
import { defineEvaluate } from './evaluate/command.js';
import type { ExplainOptions } from './explain/explain.js';
import { downloadOptions, parseDate, parseRuleYears } from './fetch/fetch-options.js';
import type { FetchOptions } from './fetch/fetch.js';
import type { Report } from './files/faults.js';
import {
  hostOptions,
  integerBetween,
  modelOption,
  parseYear,
  rulesOption,
  serverOption,
  storeOption,
  tokenOption,
  trainingOptions,
} from './options.js';
import { defineDiff, defineServe } from './reading/commands.js';
import type { ReplayOptions } from './status/replay.js';
import type { StatusOptions } from './status/status.js';
import type { TrainingOptions } from './train/obtain-model.js';
import type { TrainOptions } from './train/train.js';

const WRITTEN_WITHOUT_SOME_FILES = 2;
const PATHS_HELP = '\nA path is a file, a folder, a .gz or a .zip.';

/** The command line. Each command loads its code only when it runs, so that `--help` is quick. */
export function createProgram(version: string): Command {
  const program = new Command('regdata')
    .description('Measures the US Code of Federal Regulations by the method of RegData 3.0.')
    .version(version)
    .showHelpAfterError('(--help lists the options)');
  defineBuild(program.command('build'));
  defineServe(program.command('serve'), version);
  defineDiff(program.command('diff'));
  defineAnalyze(program.command('analyze'));
  defineFetch(program.command('fetch'));
  defineTrain(program.command('train'));
  defineExplain(program.command('explain'));
  defineEvaluate(program.command('evaluate'));
  defineStatus(program.command('status'));
  defineReplay(program.command('replay'));
  defineService(program.command('service'), version);
  return program.hook('preSubcommand', readConfig);
}

/** Before the flags are parsed, so that a required option can come from the file. */
async function readConfig({ args, commands }: Command, command: Command): Promise<void> {
  const configurable = commands.filter(({ options }) => options.some(({ long }) => long === '--config'));
  const at = args.findLastIndex((arg) => /^--config(=|$)/.test(arg));
  const path = args[at] === '--config' ? args[at + 1] : args[at]?.slice('--config='.length);
  if (path !== undefined && configurable.includes(command))
    await (await import('./config-file.js')).applyConfig(path, command, configurable, args);
}

function checkTrainers(command: Command, { trainers, labels }: TrainingOptions): void {
  if ((trainers === undefined) !== (labels === undefined))
    command.error('error: --trainers and --labels go together');
}

function defineBuild(command: Command): void {
  const training = [
    rulesOption().helpGroup('Training:'),
    new Option(
      '--fetch-rules <years>',
      'download the Federal Register of these years, such as 2000-2016, and train on it',
    )
      .argParser(parseRuleYears)
      .helpGroup('Training:'),
    ...trainingOptions(),
  ];
  command
    .description("turn CFR volumes into RegData's CSV files")
    .option(
      '--cfr <path...>',
      'CFR volumes as GPO text, HTML, XML, scans or OCR text; without it, the years in the store get the new model, terms or unit',
    )
    .addOption(new Option('--fetch', "download the editions of --years, and OMB's codes").conflicts('year'))
    .requiredOption('--out <dir>', 'folder for the dataset')
    .option(
      '--year <year>',
      "edition year of all the volumes (default: from GPO's file name, else the content)",
      parseYear,
    )
    .option('--title <number>', 'CFR title of the volumes that do not say theirs', integerBetween(1, 50))
    .addOption(new Option('--ecfr <path...>', 'eCFR titles, to tell faults of the newest year from repeals'))
    .option('--no-smooth', 'keep each year as its volumes have it, faults and all')
    .option('--strict', 'write nothing, and exit with 1, if a volume disagrees with itself')
    .option('--omb <file>', "OMB's agency and bureau codes, as CSV or a workbook")
    .addOption(
      // --naics may stay when --model takes the place of --rules. It is checked against the model's own list.
      modelOption('the industry classifier').conflicts(
        training.map((option) => option.attributeName()).filter((name) => name !== 'naics'),
      ),
    )
    .addHelpText('after', PATHS_HELP)
    .action(async (options: BuildOptions) => {
      if (options.fetch && !options.years)
        command.error('error: --fetch needs --years, such as --years 2019-2020');
      if (!options.fetch && (options.years ?? options.titles))
        command.error('error: --years and --titles choose what to download; add --fetch');
      if (options.ecfr && !options.smooth)
        command.error('error: --ecfr serves only smoothing; leave it or --no-smooth out');
      checkTrainers(command, options);
      const { cfr, fetch, rules, fetchRules, trainers, model, terms, termsFile, unit, measures } = options;
      if (
        [cfr, fetch, rules, fetchRules, trainers, model, terms, termsFile, unit, measures].every(
          (given) => given === undefined,
        )
      )
        command.error(
          "error: required option '--cfr <path...>' not specified; or download volumes with --fetch --years",
        );
      print(await (await import('./build/build.js')).build(options));
    });
  for (const option of [
    ...hostOptions(),
    ...countingOptions(),
    ...unitOptions(),
    ...training,
    ...downloadOptions(),
  ])
    command.addOption(option);
}

function defineFetch(command: Command): void {
  command
    .description('download annual editions, the eCFR, the Federal Register and lists of codes into a cache')
    .option('--ecfr [date]', "the eCFR: today's, or that of a date since 2017", parseDate)
    .option('--rules <years>', 'the Federal Register of these years, such as 2000-2016', parseRuleYears)
    .addOption(
      new Option('--naics [vintage]', 'a list of NAICS codes')
        .choices(['2007', '2012', '2017', '2022'])
        .preset('2007'),
    )
    .option('--omb', "OMB's agency and bureau codes")
    .action(async (options: FetchOptions) => {
      if (!(options.years ?? options.ecfr ?? options.rules ?? options.naics ?? options.omb))
        command.error('error: say what to fetch: --years, --ecfr, --rules, --naics or --omb');
      console.log(await (await import('./fetch/fetch.js')).fetchSources(options));
    });
  for (const option of downloadOptions()) command.addOption(option);
}

function defineTrain(command: Command): void {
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
      print(await (await import('./train/train.js')).train(options));
    });
  const forNaics = downloadOptions().filter(({ long }) => /cache|refresh|rate|census|allow/.test(long!));
  for (const option of [...hostOptions(), ...trainingOptions(), ...forNaics]) command.addOption(option);
}

function defineExplain(command: Command): void {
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
    .action(async (options: ExplainOptions) =>
      console.log(await (await import('./explain/explain.js')).explain(options)),
    );
}

function defineStatus(command: Command): void {
  command
    .description('show the progress and failures of a store or a cluster')
    .addOption(storeOption())
    .addOption(serverOption())
    // Reading needs no token, but a script can pass the same flags to every command.
    .addOption(tokenOption().hideHelp())
    .option('--json', 'write JSON')
    .action(async (options: StatusOptions) =>
      console.log(await (await import('./status/status.js')).status(options)),
    );
}

function defineReplay(command: Command): void {
  command
    .description("send a cluster's dead letters again to the services that gave up on them")
    .argument('[id...]', 'as "regdata status" shows them')
    .option('--all', 'every dead letter')
    .option('--discard', 'take them off the list instead')
    .addOption(serverOption().makeOptionMandatory())
    .addOption(tokenOption())
    .action(async (ids: string[], options: ReplayOptions) => {
      if ((ids.length === 0) === !options.all) command.error('error: give either ids or --all');
      console.log(await (await import('./status/replay.js')).replay(ids, options));
    });
}

function defineService(command: Command, version: string): void {
  command
    .description('run one service of a cluster, with its settings from the environment')
    .addArgument(new Argument('<name>', 'the service').choices(SERVICE_NAMES))
    .addHelpText('after', '\ndocs/operations.md lists the settings.')
    .action(async (name: ServiceName) => (await import('./cluster/service.js')).service(name, version));
}

function print({ summary, skipped }: Report): void {
  console.log(summary);
  if (skipped === '') return;
  console.error(`These files were left out:\n${skipped}`);
  process.exitCode = WRITTEN_WITHOUT_SOME_FILES;
}
