import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_TRAINING_SETTINGS, sha256 } from '@regdata/domain';
import { type Model, decodeModel, stratifiedFolds } from '@regdata/learning';
import { REGDATA, type Result, type Setting, reference, scratch, speedUp } from '../benchmark.js';
import { type Timing, alternate, time } from '../timing.js';
import { meanF1 } from './mean-f1.js';
import { type Windows, noisyWindows, readWindows } from './noisy-windows.js';

interface Quality {
  readonly c: number;
  /** Both F1 scores are means over the classes, at the chosen C. */
  readonly validatedF1: number;
  readonly heldOutF1: number;
}

function qualityOf(model: Model, { paths, labelSets }: Windows): Quality {
  const { chosen, candidates } = model.summary.levels[0]!;
  return {
    c: chosen.parameter,
    validatedF1: candidates.find(({ parameter }) => parameter === chosen.parameter)!.f1.mean,
    heldOutF1: meanF1(
      model,
      paths.map((path) => readFileSync(path, 'utf8')),
      labelSets,
    ),
  };
}

/** Compares our CPU time with liblinear's. Both sides read, vectorise, cross-validate on the same folds and refit. */
export async function besideLiblinear({ runs, python }: Setting): Promise<Result[]> {
  const folder = await noisyWindows();
  // The trainer sorts documents by checksum before it assigns folds, so use that order to get the same folds.
  const trainers = readWindows(folder, 'trainers', (path) => sha256(readFileSync(path)));
  const heldOut = readWindows(folder, 'held-out');
  const { cValues, folds, seed } = DEFAULT_TRAINING_SETTINGS;
  const foldOf = stratifiedFolds(trainers.labelSets, trainers.paths.length, folds, seed);
  const [problem, store, model, pickle] = [
    scratch('problem'),
    scratch('store'),
    scratch('model'),
    scratch('pickle'),
  ];
  writeFileSync(problem, JSON.stringify({ trainers, heldOut, foldOf, cValues }));
  const peerScript = reference(python, 'training_peer.py');
  const inProcessorTime = (timing: Timing): Timing => ({ ...timing, seconds: timing.processorSeconds! });
  const { ours, peer } = await alternate(runs, {
    ours: () => {
      rmSync(store, { recursive: true, force: true });
      const input = ['--trainers', join(folder, 'trainers'), '--labels', join(folder, 'trainers.csv')];
      const command = [
        ...REGDATA,
        'train',
        ...input,
        '--estimator',
        'logit',
        '--store',
        store,
        '--out',
        model,
      ];
      return time(command, scratch('ours')).then(inProcessorTime);
    },
    peer: () => time([...peerScript, 'train', problem, pickle], scratch('peer')).then(inProcessorTime),
  });

  await time([...peerScript, 'test', problem, pickle], scratch('peer'));
  const theirs = JSON.parse(readFileSync(scratch('peer'), 'utf8')) as Quality;
  const our = qualityOf(decodeModel(readFileSync(model)), heldOut);
  const both = (field: keyof Quality): string => `${our[field].toFixed(3)} and ${theirs[field].toFixed(3)}`;
  const agreement = `C ${our.c} and ${theirs.c}; F1 ${both('validatedF1')} in cross-validation, and ${both('heldOutF1')} on ${heldOut.paths.length} held-out windows`;
  assert.ok(
    our.validatedF1 > theirs.validatedF1 - 0.01 && our.heldOutF1 > theirs.heldOutF1 - 0.01,
    agreement,
  );
  const work = `Training logits on ${trainers.paths.length} windows with noisy labels, in processor time`;
  return [{ work, ours, other: peer, finding: speedUp(ours, peer, 5), agreement }];
}
