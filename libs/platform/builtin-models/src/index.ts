import { createReadStream } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { BuiltinName } from '@regdata/domain';

/** The `models` folder is next to this file in the source, and next to every file of the bundle. */
export function builtinModelPath(name: BuiltinName): string {
  return fileURLToPath(new URL(`./models/${name}.model`, import.meta.url));
}

/** Presents a built-in model as a supplied file, so that it gets the same id whether it is named or uploaded. */
export function builtinModelFile(name: BuiltinName): { name: string; open(): AsyncIterable<Uint8Array> } {
  return { name: `${name}.model`, open: () => createReadStream(builtinModelPath(name)) };
}
