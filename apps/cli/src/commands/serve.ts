import type { ServeOptions } from '@regdata/embedded';
import type { Command } from 'commander';
import { DEFAULT_PORT, integerBetween, storeOption } from '../options/shared-options.js';

export function defineServe(command: Command): void {
  command
    .description('serve the explorer and the API on a store')
    .addOption(storeOption())
    .option('--port <number>', 'port, or 0 for any that is free', integerBetween(0, 65535), DEFAULT_PORT)
    .option(
      '--host <address>',
      'address to listen on; anyone who can reach it can read the data',
      '127.0.0.1',
    )
    .action(async (options: ServeOptions) => (await import('../actions/serve.js')).runServe(options));
}
