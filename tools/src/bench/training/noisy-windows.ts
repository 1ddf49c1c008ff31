import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareText } from '@regdata/domain';
import { Random } from '@regdata/learning';
import { readRows } from '../benchmark.js';
import { prepared, realParts } from '../corpus.js';

const TRAINERS = 10_066;
const WINDOW_LENGTH = 16_000;
const WINDOWS_IN_A_RUN = 5;
/** One window in this many is held out from both sides' training. */
const HELD_OUT_EVERY = 7;
const CLASS_PERCENTS = { a: 1, b: 2, c: 5, d: 10, e: 20 };

/**
 * Long texts with labels that are hard to fit: windows of the CFR that overlap by half, whose classes are drawn at random
 * for each run of five. The folder has `trainers` and `held-out`, each with a CSV file of labels beside it.
 */
export function noisyWindows(): Promise<string> {
  return prepared('windows', async (folder) => {
    let cfr = '';
    for await (const { text } of realParts(2019)) cfr += `${text}\n`;
    const random = new Random(1);
    const rows = { trainers: ['file,label'], 'held-out': ['file,label'] };
    for (const set of Object.keys(rows)) mkdirSync(join(folder, set));
    let labels: string[] = [];
    for (let window = 0, trainers = 0; trainers < TRAINERS; window++) {
      if (window % WINDOWS_IN_A_RUN === 0)
        labels = Object.entries(CLASS_PERCENTS).flatMap(([label, percent]) =>
          random.below(100) < percent ? label : [],
        );
      const set = window % HELD_OUT_EVERY === HELD_OUT_EVERY - 1 ? 'held-out' : 'trainers';
      const start = (window * WINDOW_LENGTH) / 2;
      assert.ok(start + WINDOW_LENGTH <= cfr.length, 'The shared volumes have too little text');
      const name = `${String(window).padStart(5, '0')}.txt`;
      writeFileSync(join(folder, set, name), cfr.slice(start, start + WINDOW_LENGTH));
      rows[set].push(...(labels.length > 0 ? labels : ['']).map((label) => `${name},${label}`));
      trainers += Number(set === 'trainers');
    }
    for (const [set, lines] of Object.entries(rows))
      writeFileSync(join(folder, `${set}.csv`), `${lines.join('\n')}\n`);
  });
}

export interface Windows {
  readonly paths: readonly string[];
  /** For each class, the indexes in `paths` of its windows. */
  readonly labelSets: readonly number[][];
}

/** Reads a set's paths and labels, with the windows sorted by `keyOf`. */
export function readWindows(
  folder: string,
  set: 'trainers' | 'held-out',
  keyOf = (path: string): string => path,
): Windows {
  const paths = readdirSync(join(folder, set))
    .map((name) => join(folder, set, name))
    .map((path) => ({ path, key: keyOf(path) }))
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ path }) => path);
  const rows = readRows(join(folder, `${set}.csv`));
  const labelSets = Object.keys(CLASS_PERCENTS).map((wanted) => {
    const positives = new Set(
      rows.flatMap(({ file, label }) => (label === wanted ? join(folder, set, file!) : [])),
    );
    return [...paths.keys()].filter((at) => positives.has(paths[at]!));
  });
  return { paths, labelSets };
}
