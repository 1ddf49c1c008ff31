import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtinModelPath } from '@regdata/builtin-models';
import { decodeTermModel } from '@regdata/learning';
import {
  PROJECT_ROOT,
  describeWithSharedData,
  readShared,
  scratchFolders,
  sharedPath,
} from '@regdata/testing';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { expectSuccess, readCsv, regdata } from './regdata.js';

// These floors are what the product promises. A model that falls below one must not ship.

const scratch = scratchFolders();
const LABELS = sharedPath('industries/evaluation/model-labelled-parts.csv');
const VOLUMES = ['cfr/annual-xml/2019', 'cfr-more/annual-xml/2019'].map(sharedPath);
const EFFLUENT = 'industries/evaluation/epa-effluent';
const share = ({ count, of }) => count / of;

async function evaluate(model, labels, ...options) {
  const ended = await regdata(
    ['evaluate', '--model', model, '--labels', labels, '--json', ...options],
    scratch(),
  );
  expectSuccess(ended);
  const evaluation = JSON.parse(ended.stdout);
  return { ...evaluation, at: (level) => evaluation.levels.find((each) => each.level === level) };
}

function expectFloors({ top1, top3, precision, recall, alarms }, leastTop1) {
  expect(share(top1)).toBeGreaterThanOrEqual(leastTop1);
  expect(share(top3)).toBeGreaterThanOrEqual(0.94);
  expect(share(precision)).toBeGreaterThanOrEqual(0.8);
  expect(share(recall)).toBeGreaterThanOrEqual(0.75);
  expect(share(alarms)).toBeLessThanOrEqual(0.05);
}

describeWithSharedData('the built-in models on texts that never trained them', () => {
  // The labels are of 2007, so those that the 2022 list has dropped count against that model.
  it.each(['builtin', 'builtin-2022'])('%s is right about the evaluation parts', async (model) => {
    const { texts, at } = await evaluate(model, LABELS, '--cfr', ...VOLUMES);
    expect(texts).toBe(170);
    expectFloors(at(3), 0.85);
  });

  it.each(['builtin', 'builtin-2022'])(
    "%s finds EPA's industries in its effluent guidelines",
    async (model) => {
      const files = readdirSync(sharedPath(`${EFFLUENT}/parts`));
      const rows = parse(readShared(`${EFFLUENT}/part-naics.csv.gz`), { columns: true })
        .map(({ part, naics }) => [`40-${part}.txt.gz`, naics])
        .filter(([file]) => files.includes(file));
      const labels = join(scratch(), 'labels.csv');
      writeFileSync(labels, ['file,naics', ...rows].join('\n'));
      const { texts, at } = await evaluate(model, labels, '--documents', sharedPath(`${EFFLUENT}/parts`));
      expect(texts).toBe(19);
      expect(at(4).top1.count).toBeGreaterThanOrEqual(16);
      expect(at(6).top1.count).toBeGreaterThanOrEqual(9);
    },
  );

  it('has no label of our own for an evaluation part', () => {
    const key = ({ title, part }) => `${title} ${part}`;
    const evaluated = new Set(readCsv(LABELS).map(key));
    const own = readCsv(PROJECT_ROOT, 'tools', 'builtin-models', 'parts.csv');
    expect(own.length).toBeGreaterThan(2000);
    expect(own.filter((row) => evaluated.has(key(row)) || /^40 4[0-7]\d$/.test(key(row)))).toEqual([]);
  });
});

it.each(['builtin', 'builtin-2022'])('%s met the floors in titles left out, when it was trained', (name) => {
  const { heldOut } = decodeTermModel(readFileSync(builtinModelPath(name))).summary.builtin;
  expectFloors(
    heldOut.find(({ level }) => level === 3),
    0.82,
  );
});
