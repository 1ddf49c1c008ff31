import { existsSync } from 'node:fs';
import { builtinModelPath } from '@regdata/builtin-models';
import { BUILTIN_NAMES, InputError, isBuiltinName } from '@regdata/domain';
import { type InputFile, isFile, readNamedFile } from './input-file.js';

/** The path of the file that `--model` means. A user's own file wins over a built-in model of the same name. */
export function modelPathOf(model: string): string {
  if (isBuiltinName(model) && !isFile(model)) return builtinModelPath(model);
  if (existsSync(model)) return model;
  throw new InputError(
    `${model}: no such file or folder, and no built-in model has that name. The built-in models are: ${BUILTIN_NAMES.join(', ')}.`,
  );
}

export async function readModelFile<Result>(
  model: string,
  read: (file: InputFile) => Promise<Result>,
): Promise<Result> {
  return readNamedFile(modelPathOf(model), read);
}
