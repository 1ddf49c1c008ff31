import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sampleFiles } from './sample-files.js';

/** Writes the sample into a folder, and returns the options of `regdata build` that point to its files. */
export function writeSample(folder: string): { cfr: string[]; rules: string[]; omb: string[] } {
  for (const [path, content] of sampleFiles()) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return {
    cfr: ['--cfr', join(folder, 'cfr')],
    rules: ['--rules', join(folder, 'rules')],
    omb: ['--omb', join(folder, 'INVENTED-omb-codes.csv')],
  };
}
