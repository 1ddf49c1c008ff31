import { constants, existsSync, statSync } from 'node:fs';
import { access } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError } from '@regdata/domain';

/** Fails now, and not after an hour's work, if one of these files could not be written. */
export async function checkWritable(files: readonly string[]): Promise<void> {
  for (const file of files) {
    if (existsSync(file) && statSync(file).isDirectory())
      throw new InputError(`${file}: cannot be written, because it is a folder`);
    let folder = dirname(resolve(file));
    while (!existsSync(folder)) folder = dirname(folder);
    if (!statSync(folder).isDirectory())
      throw new InputError(`${file}: cannot be written, because ${folder} is a file`);
    await access(folder, constants.W_OK).catch(() => {
      throw new InputError(`${file}: permission to write in ${folder} is denied`);
    });
  }
}
