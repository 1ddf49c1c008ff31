import { setFlagsFromString } from 'node:v8';

/**
 * Has V8 optimise a function only after it has run so many bytes of its code, in every thread. Node 20 otherwise spends a
 * tenth of a run on compiling code that runs once for each file. Later ones lack the flag.
 */
export function optimiseOnlyAfter(bytes: number): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString(`--interrupt-budget=${bytes}`);
}
