import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // Optimise later than by default. Optimising the code that runs once for each file would take a tenth of the time.
  '--interrupt-budget=600000',
  // With every core busy, the garbage collector's helper threads would only wait for one.
  '--no-parallel-scavenge',
  // By default, a long run's heap would grow to four times its live data.
  '--heap-growing-percent=100',
];

/**
 * Tunes V8 for a command that keeps every core busy. Call it after the threads have started, because after any change
 * of flags Node compiles its own modules from source. The flags were measured on Node 20, and later versions lack the
 * first.
 */
export function tuneV8(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString(FLAGS.join(' '));
}
