import type { Fit, LevelSummary } from '@regdata/domain';
import type { Forest } from '../forest/forest.js';
import type { Logit } from '../logit/lasso-logit.js';
import type { Estimators, Scorer } from '../model/model.js';
import { type Labels, outputsAt } from './label-sets.js';
import { EFFORTS, type Stages, inGroups } from './stages.js';

/** Fits each level's chosen configuration on all the trainers. */
export function* refit(labels: Labels, levels: readonly LevelSummary[]): Stages<Estimators> {
  const forestFits: Fit[] = [];
  /** By C, then by label set: the logit's place in the model. Levels that chose the same C share logits. */
  const logitPlaces = new Map<number, Map<number, number>>();
  let logitCount = 0;
  const scorersAt = new Map<number, Map<number, Scorer>>();
  for (const { level, chosen } of levels) {
    if (chosen.kind === 'forest') forestFits.push({ job: 'fitForest', level, trees: chosen.parameter });
    const scorerOf = (labelSet: number, output: number): Scorer => {
      if (chosen.kind === 'forest') return { kind: 'forest', forest: forestFits.length - 1, output };
      const places = logitPlaces.get(chosen.parameter) ?? new Map<number, number>();
      logitPlaces.set(chosen.parameter, places.set(labelSet, places.get(labelSet) ?? logitCount++));
      return { kind: 'logit', logit: places.get(labelSet)! };
    };
    const { indexes } = outputsAt(labels, level);
    scorersAt.set(level, new Map(indexes.map((labelSet, output) => [labelSet, scorerOf(labelSet, output)])));
  }
  const logitFits = [...logitPlaces].flatMap(([c, places]) =>
    inGroups(places.keys(), labels).map((labelSets) => ({ job: 'fitLogits' as const, labelSets, c })),
  );

  const results = yield {
    name: 'Fitting on all rules',
    fold: null,
    fits: [...forestFits, ...logitFits],
    effort: logitFits.length > 0 ? EFFORTS.tight : EFFORTS.forest,
    effortAfter: 0,
  };
  const logits = new Array<Logit>(logitCount);
  logitFits.forEach(({ labelSets, c }, at) => {
    const fitted = results[forestFits.length + at] as Logit[];
    labelSets.forEach((labelSet, place) => (logits[logitPlaces.get(c)!.get(labelSet)!] = fitted[place]!));
  });
  return {
    logits,
    forests: results.slice(0, forestFits.length) as Forest[],
    scorers: labels.industries.map(({ level, labelSet }) => scorersAt.get(level)!.get(labelSet)!),
  };
}
