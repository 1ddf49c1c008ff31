import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { WORK } from './corpus.js';
import type { Timing } from './timing.js';

export interface Setting {
  readonly runs: number;
  /** The path of a Python that has lxml, scikit-learn and QuantGov. */
  readonly python: string;
  /** The training trial to run, or `undefined` to run them all. */
  readonly trial: string | undefined;
}

/** One row of the benchmark's report. */
export interface Result {
  readonly work: string;
  readonly megabytes?: number;
  readonly ours: Timing;
  /** The peer, or whatever else ours is measured against. */
  readonly other: Timing;
  readonly finding: string;
  /** How closely the two sides' outputs agreed. */
  readonly agreement?: string;
}

export type Benchmark = (setting: Setting) => Promise<Result[]>;

export const REGDATA = [process.execPath, join('dist', 'regdata.js')];

export function reference(python: string, script: string): string[] {
  return [python, join('tools', 'reference', script)];
}

export function scratch(name: string): string {
  return join(WORK, `scratch-${name}`);
}

export function readRows(path: string): Record<string, string>[] {
  return parse(readFileSync(path), { columns: true });
}

export function speedUp(ours: Timing, peer: Timing, target: number): string {
  const ratio = peer.seconds / ours.seconds;
  return verdict(`${ratio.toFixed(1)}× as fast`, ratio >= target, `${target}×`);
}

export function verdict(figure: string, isMet: boolean, target: string): string {
  return `${figure} (${isMet ? 'meets' : 'MISSES'} ${target})`;
}
