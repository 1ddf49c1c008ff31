import { setFlagsFromString } from 'node:v8';

/**
 * For a short run that keeps every core busy. Node 20 otherwise spends a tenth of it on optimising code that runs once
 * for each file, and on helpers of the garbage collector that wait for each other. Later ones have other flags.
 */
export function tuneV8(): void {
  if (process.versions.node.startsWith('20.'))
    setFlagsFromString('--interrupt-budget=600000 --no-parallel-scavenge');
}
