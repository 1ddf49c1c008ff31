import type { LevelSummary, TrainingSettings } from '@regdata/domain';
import type { SparseMatrix } from '../features/sparse.js';
import type { Forest } from '../forest/forest.js';
import type { Logit } from '../logit/lasso-logit.js';
import type { Estimators, Scorer } from '../model/model.js';
import { type JobRunner, once } from './jobs.js';
import { type Labels, outputsAt } from './label-sets.js';

/** Fits each level's chosen configuration on all the trainers. */
export async function refit(
  counts: SparseMatrix,
  labels: Labels,
  levels: readonly LevelSummary[],
  { cValues, seed }: TrainingSettings,
  runner: JobRunner,
): Promise<Estimators> {
  const documents = once(() => runner.run('weighAll', { counts }));
  const logits = new Map<string, Promise<Logit>>();
  const forests: Promise<Forest>[] = [];
  const scorersAt = new Map<number, Map<number, Scorer>>();

  const logitFor = (labelSet: number, c: number): Scorer => {
    const step = `logit ${labelSet} ${c}`;
    const task = { positives: labels.labelSets[labelSet]!, cValues: cValues.filter((value) => value <= c) };
    const fit = async (): Promise<Logit> =>
      (await runner.run('fitLogits', { ...task, documents: await documents() })).at(-1)!;
    if (!logits.has(step)) logits.set(step, runner.remember(step, fit));
    return { kind: 'logit', logit: [...logits.keys()].indexOf(step) };
  };
  for (const { level, chosen } of levels) {
    const { indexes, outputs } = outputsAt(labels, level);
    if (chosen.kind === 'forest') {
      const task = { ...outputs, trees: chosen.parameter, seed };
      forests.push(
        runner.remember(`forest ${level}`, async () =>
          runner.run('fitForest', { ...task, documents: await documents() }),
        ),
      );
    }
    const scorerOf = (labelSet: number, output: number): Scorer =>
      chosen.kind === 'logit'
        ? logitFor(labelSet, chosen.parameter)
        : { kind: 'forest', forest: forests.length - 1, output };
    scorersAt.set(level, new Map(indexes.map((labelSet, output) => [labelSet, scorerOf(labelSet, output)])));
  }

  await runner.track<unknown>('Fitting on all rules', [...forests, ...logits.values()]);
  return {
    logits: await Promise.all(logits.values()),
    forests: await Promise.all(forests),
    scorers: labels.industries.map(({ level, labelSet }) => scorersAt.get(level)!.get(labelSet)!),
  };
}
