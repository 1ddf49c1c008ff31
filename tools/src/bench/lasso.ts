import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stretchesOf } from '@regdata/cfr';
import { DEFAULT_TRAINING_SETTINGS } from '@regdata/domain';
import { countMatrix, learnVocabulary, stratifiedFolds } from '@regdata/learning';
import { build } from 'esbuild';
import { type Contest, reference, scratch, speedUp } from './contest.js';
import { prepared, realParts } from './corpus.js';
import type { Fit, Problem } from './lasso-run.js';
import { alternate, median, time } from './timing.js';

const DOCUMENTS = 20_000;
const CLASSES = 200;

/** Real sections, each labelled with its part, from the 200 parts that have the most. */
function problemFolder(): Promise<string> {
  return prepared('lasso', async (folder) => {
    const parts: string[][] = [];
    for await (const { text, landmarks } of realParts(2019)) {
      const bytes = Buffer.from(text);
      let offset = 0;
      const stretches = stretchesOf(text, landmarks()).map(({ section, length }) => ({
        section,
        text: bytes.toString('utf8', offset, (offset += length)),
      }));
      parts.push(stretches.filter(({ section }) => section !== null).map((stretch) => stretch.text));
    }
    const largest = parts.sort((a, b) => b.length - a.length).slice(0, CLASSES);
    // Every part's first section, then every part's second, so that the cut falls on the largest.
    const sections = largest.flatMap((texts, label) => texts.map((text, place) => ({ text, label, place })));
    const documents = sections.sort((a, b) => a.place - b.place).slice(0, DOCUMENTS);
    assert.equal(documents.length, DOCUMENTS);
    const texts = documents.map(({ text }) => text);
    const { width, ...arrays } = await countMatrix(
      texts,
      await learnVocabulary(texts, DEFAULT_TRAINING_SETTINGS),
    );
    for (const [name, array] of Object.entries(arrays)) writeFileSync(join(folder, name), array);
    const labelSets = largest.map((_part, wanted) =>
      documents.flatMap(({ label }, at) => (label === wanted ? at : [])),
    );
    const { cValues, folds, seed } = DEFAULT_TRAINING_SETTINGS;
    const problem: Problem = {
      width,
      labelSets,
      cValues,
      foldOf: stratifiedFolds(labelSets, DOCUMENTS, folds, seed),
    };
    writeFileSync(join(folder, 'whole.json'), JSON.stringify(problem));
  });
}

export const lasso: Contest = async ({ runs, python, classes }) => {
  const folder = await problemFolder();
  const whole = JSON.parse(readFileSync(join(folder, 'whole.json'), 'utf8')) as Problem;
  const labelSets = Array.from(
    { length: classes },
    (_none, at) => whole.labelSets[Math.floor(((at + 0.5) * CLASSES) / classes)]!,
  );
  writeFileSync(join(folder, 'problem.json'), JSON.stringify({ ...whole, labelSets }));
  const script = scratch('lasso.mjs');
  await build({
    entryPoints: [join(import.meta.dirname, 'lasso-run.ts')],
    outfile: script,
    tsconfig: 'tsconfig.base.json',
    bundle: true,
    format: 'esm',
    platform: 'node',
  });
  const { ours, peer } = await alternate(runs, {
    ours: () => time([process.execPath, script, folder], scratch('ours')),
    peer: () => time([...reference(python, 'peer.py'), 'lasso', folder], scratch('peer')),
  });
  const [our, their] = ['ours', 'peer'].map((name) =>
    (JSON.parse(readFileSync(scratch(name), 'utf8')) as Fit[][]).flat(),
  );
  const above = our!.map(({ objective }, at) => objective / their![at]!.objective - 1);
  const [ourF1, theirF1] = [our!, their!].map(
    (fits) => fits.reduce((sum, { f1 }) => sum + f1, 0) / fits.length,
  );
  const agreement = `in ${above.length} fits our objective is at most ${Math.max(...above).toPrecision(1)} above theirs (median ${median(above).toPrecision(1)}); mean F1 ${ourF1!.toFixed(3)} and ${theirF1!.toFixed(3)}`;
  assert.ok(Math.max(...above) < 1e-4 && Math.abs(ourF1! - theirF1!) < 0.02, agreement);
  return [
    {
      work: `Lasso, ${classes} of ${CLASSES} classes, ${whole.width} bigrams`,
      ours,
      other: peer,
      finding: speedUp(ours, peer, 3),
      agreement,
    },
  ];
};
