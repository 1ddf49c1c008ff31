import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // Optimising the code that runs once for each file would take a tenth of the time.
  '--interrupt-budget=600000',
  // The collector's helpers would only wait for a core.
  '--no-parallel-scavenge',
  // A long run's heap would grow to four times what it holds.
  '--heap-growing-percent=100',
];

/**
 * For a command that keeps every core busy, once its threads have started: after any change of flags, Node compiles its
 * own modules from source. The flags were measured on Node 20, and later ones lack the first.
 */
export function tuneV8(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString(FLAGS.join(' '));
}
