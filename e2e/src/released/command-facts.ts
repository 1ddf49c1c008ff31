import { join } from 'node:path';
import { run } from '../regdata.js';

/** Lists each command with its arguments, and each flag with its choices and variable, as `--help` shows them. */
export async function commandFacts(root: string): Promise<string[]> {
  const help = async (...command: string[]): Promise<string> =>
    (await run(process.execPath, [join(root, 'dist', 'regdata.js'), ...command, '--help'], root)).stdout;
  const [options = '', commands = ''] = (await help()).split('\nCommands:');
  const facts = flagFacts('command regdata', options);
  for (const [, name] of commands.matchAll(/^ {2}(?!help)(\w+)/gm)) {
    const text = await help(name!);
    facts.push(`command ${/^Usage: (.*)/.exec(text)![1]!}`, ...flagFacts(`command regdata ${name!}`, text));
  }
  return facts;
}

function flagFacts(command: string, help: string): string[] {
  const entries = help.replace(/\n {3,}/g, ' ').matchAll(/^ {2}(\S.*?) {2,}(.*)/gm);
  return [...entries].flatMap(([, spelling, description]) => {
    // The name of a flag's value is no part of the interface.
    const flag = `${command} ${spelling!.replace(/(?<=[<[])\w+/, 'value')}`;
    const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(description!)?.[1]?.match(/"[^"]*"/g) ?? [];
    const variable = /env: (\w+)/.exec(description!)?.[1];
    return [
      flag,
      ...choices.map((choice) => `${flag} can be ${choice}`),
      ...(variable ? [`${flag} reads ${variable}`] : []),
    ];
  });
}
