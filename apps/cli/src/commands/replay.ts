import type { LetterChoice } from '@regdata/remote';
import type { Command } from 'commander';
import { serverOption, tokenOption } from '../options/shared-options.js';

export function defineReplay(command: Command): void {
  command
    .description("send a cluster's dead letters again to the services that gave up on them")
    .argument('[id...]', 'as "regdata status" shows them')
    .option('--all', 'every dead letter')
    .option('--discard', 'take them off the list instead')
    .addOption(serverOption().makeOptionMandatory())
    .addOption(tokenOption())
    .action(async (ids: string[], options: LetterChoice) => {
      if ((ids.length === 0) === !options.all) command.error('error: give either ids or --all');
      await (await import('../actions/replay.js')).runReplay(ids, options);
    });
}
