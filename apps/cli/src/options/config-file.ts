import { dirname, isAbsolute, join } from 'node:path';
import { InputError, LIMITS, isBuiltinName } from '@regdata/domain';
import { readText } from '@regdata/formats';
import { isFile, readNamedFile } from '@regdata/input-files';
import type { Command, Option } from 'commander';
import { parseDocument } from 'yaml';

/** Matches the flags of an option whose value is a path, such as `--out <dir>`. */
const TAKES_PATH = /<(?:file|dir|path)/;
/** Options that a config file cannot set. Such files get shared, so they must not hold the token or include another. */
const NOT_IN_A_FILE = ['config', 'token'];

/**
 * Sets a command's options from a YAML or JSON file, validated like flags. A flag overrides the file. Keys that
 * belong to the `others` commands are ignored, so that one file can serve them all.
 */
export function applyConfig(
  path: string,
  command: Command,
  others: readonly Command[],
  args: readonly string[],
): Promise<void> {
  return readNamedFile(path, async (file) => {
    const isFlagged = ({ long }: Option): boolean => args.some((arg) => arg.split('=')[0] === long);
    for (const [key, value] of Object.entries(settingsIn(await readText(file.open(), LIMITS.tableBytes)))) {
      const options = optionsFor(key, command);
      if (options.length === 0 && others.every((other) => optionsFor(key, other).length === 0))
        throw new InputError(
          `${JSON.stringify(key)} is not an option of any command; the keys must be the names of the long flags, such as "terms" and "unit"`,
        );
      const [option] = options;
      if (
        !option ||
        options.some(isFlagged) ||
        (value === false && !options.some(({ negate }) => negate) && option.isBoolean())
      )
        continue;
      try {
        command.setOptionValueWithSource(
          option.attributeName(),
          valueFor(option, value, dirname(path)),
          'config',
        );
      } catch (error) {
        throw new InputError(`${key}: ${(error as Error).message}`);
      }
    }
  });
}

function settingsIn(text: string): object {
  // With the failsafe schema every value is text, as on a command line, so that 010 and "no" stay as they are written.
  const document = parseDocument(text, { schema: 'failsafe', customTags: ['bool'], prettyErrors: true });
  const [error] = document.errors;
  if (error) throw new InputError(`not YAML or JSON: ${error.message.split('\n')[0]!.replace(/:$/, '')}`);
  const settings: unknown = document.toJS() ?? {};
  if (typeof settings !== 'object' || Array.isArray(settings))
    throw new InputError('it must map option names to values, such as "unit: section"');
  return settings as object;
}

function optionsFor(key: string, { options }: Command): Option[] {
  return options.filter(
    ({ long }) =>
      !NOT_IN_A_FILE.includes(key) &&
      (long === `--${key}` || long === `--no-${key}`) &&
      !key.startsWith('no-'),
  );
}

function valueFor(option: Option, value: unknown, folder: string): unknown {
  if (option.isBoolean() || option.negate) {
    if (typeof value !== 'boolean') throw new Error('It must be true or false.');
    return value;
  }
  const items: unknown[] = [value].flat();
  if (items.length === 0 || !items.every((item) => typeof item === 'string' && item !== ''))
    throw new Error('It must be text or a number, or a list of them.');
  const texts = (items as string[]).map((text) =>
    isRelativePath(option, text, folder) ? join(folder, text) : text,
  );
  if (option.variadic)
    return option.parseArg
      ? texts.reduce<unknown>((all, text) => option.parseArg!(text, all), undefined)
      : texts;
  if (texts.length > 1 && !/<(?:list|years|urls|names)>/.test(option.flags))
    throw new Error('It takes one value.');
  return option.parseArg ? option.parseArg<unknown>(texts.join(), undefined) : texts.join();
}

/** A path in the config file is relative to that file. A NAICS vintage or a built-in model's name is not a path. */
function isRelativePath({ flags, long }: Option, text: string, folder: string): boolean {
  if (long === '--model' && isBuiltinName(text)) return isFile(join(folder, text));
  return TAKES_PATH.test(flags) && !isAbsolute(text) && !(long === '--naics' && /^\d{4}$/.test(text));
}
