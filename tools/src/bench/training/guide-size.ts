import assert from 'node:assert/strict';
import { readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { GuideSummary } from '@regdata/domain';
import { decodeModel } from '@regdata/learning';
import { REGDATA, type Result, scratch, verdict } from '../benchmark.js';
import { megabytesIn } from '../corpus.js';
import { type Timing, time } from '../timing.js';
import { GUIDE_RULES, NAICS_2007, standInRules } from './stand-in-rules.js';

interface Run {
  readonly timing: Timing;
  readonly summary: GuideSummary;
  readonly inputMegabytes: number;
}

function megabytesUnder(folder: string): number {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return paths.reduce((sum, path) => sum + statSync(join(folder, path)).size, 0) / 1e6;
}

/** Times a training with default settings and an empty store. It runs only once, because it takes so long. */
async function train(rules: number): Promise<Run> {
  const folder = await standInRules(rules);
  const [store, model, log] = [scratch(`store-${rules}`), scratch(`model-${rules}`), scratch(`log-${rules}`)];
  rmSync(store, { recursive: true, force: true });
  const timing = await time(
    [...REGDATA, 'train', '--rules', folder, '--naics', NAICS_2007, '--store', store, '--out', model],
    log,
    { showsProgress: true },
  );
  const sizes = `The store has ${Math.round(megabytesUnder(store))} MB, and the model ${Math.round(statSync(model).size / 1e6)} MB.`;
  const account = `${readFileSync(log, 'utf8')}${sizes} Processor time: ${Math.round(timing.processorSeconds!)} s.`;
  console.error(account);
  return { timing, summary: decodeModel(readFileSync(model)).summary, inputMegabytes: megabytesIn(folder) };
}

export async function atGuideSize(): Promise<Result[]> {
  const whole = await train(GUIDE_RULES);
  const tenth = await train(Math.round(GUIDE_RULES / 10));
  assert.equal(whole.summary.labelling.read, GUIDE_RULES);
  const growth = (measure: (run: Run) => number): number => measure(whole) / measure(tenth);
  const work = growth(({ summary }) => summary.labelling.read * summary.industries.length);
  const slower = growth(({ timing }) => timing.processorSeconds!);
  const larger = growth(({ timing }) => timing.megabytes);
  const { seconds, megabytes } = whole.timing;
  const findings = [
    verdict(
      `${Math.round(seconds / 60)} min and ${Math.round(megabytes)} MB`,
      seconds < 7200 && megabytes < 4000,
      '2 hours and 4 GB',
    ),
    verdict(
      `${slower.toFixed(1)}× the processor time and ${larger.toFixed(1)}× the memory of a tenth`,
      Math.max(slower, larger) <= work,
      `rules × classes, ${work.toFixed(1)}×`,
    ),
  ];
  return [
    {
      work: `Training on ${GUIDE_RULES} rules of ${Math.round(whole.inputMegabytes)} MB`,
      ours: whole.timing,
      other: tenth.timing,
      finding: findings.join('; '),
    },
  ];
}
