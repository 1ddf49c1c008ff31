import type { Command } from 'commander';
import { Argument } from 'commander';

const SERVICE_NAMES = [
  'text-ingest',
  'part-splitter',
  'metadata',
  'trainer',
  'classifier',
  'aggregator',
  'publisher',
];

export function defineService(command: Command): void {
  command
    .description('run one service of a cluster, with its settings from the environment')
    .addArgument(new Argument('<name>', 'the service').choices(SERVICE_NAMES))
    .addHelpText('after', '\ndocs/operations.md lists the settings.')
    // Each service has its own bundle next to this one. Importing the bundle starts the service.
    .action(async (name: string) => {
      await import(new URL(`./${name}.js`, import.meta.url).href);
    });
}
