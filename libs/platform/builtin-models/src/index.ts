import { createReadStream } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { BuiltinName } from '@regdata/domain';

/** The folder lies beside this file in the source, and beside every file of the bundle. */
export function builtinModelPath(name: BuiltinName): string {
  return fileURLToPath(new URL(`./models/${name}.model`, import.meta.url));
}

/** A built-in model as a file that someone could have supplied, so that it gets the same id however it arrives. */
export function builtinModelFile(name: BuiltinName): { name: string; open(): AsyncIterable<Uint8Array> } {
  return { name: `${name}.model`, open: () => createReadStream(builtinModelPath(name)) };
}
