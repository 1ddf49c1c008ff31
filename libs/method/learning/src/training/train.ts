import type { GuideSummary, Taxonomy, TrainingStage } from '@regdata/domain';
import type { Estimators, Model } from '../model/model.js';
import { type Tuning, crossValidate } from './cross-validate.js';
import type { Labels } from './label-sets.js';
import { refit } from './refit.js';
import type { Stages } from './stages.js';

/** Everything that is fixed before the first fit, except the trainers' bigram counts. */
export interface TrainingPlan {
  readonly origin: Pick<
    GuideSummary,
    'settings' | 'trainingSetChecksum' | 'labelling' | 'names' | 'hasGivenLabels'
  >;
  readonly taxonomy: Taxonomy;
  readonly vocabulary: readonly string[];
  readonly documentFrequencies: readonly number[];
  readonly labels: Labels;
  /** The fold of each trainer. */
  readonly foldOf: readonly number[];
}

export interface Trained extends Tuning {
  readonly estimators: Estimators;
}

/**
 * Yields the stages of a training: it tunes, compares and scores the candidates, then refits the winners. It only says
 * what to fit, and the same results always lead to the same next stage, so any process can resume a training from the
 * stored results.
 */
export function* trainingStages({ labels, origin }: TrainingPlan): Stages<Trained, TrainingStage> {
  let effortBefore = 0;
  function* counted<Result>(stages: Stages<Result>): Stages<Result, TrainingStage> {
    let next = stages.next();
    while (!next.done) {
      const results = yield { ...next.value, effortBefore };
      effortBefore += results.length * next.value.effort;
      next = stages.next(results);
    }
    return next.value;
  }
  const tuning = yield* counted(crossValidate(labels, origin.settings));
  return { ...tuning, estimators: yield* counted(refit(labels, tuning.levels)) };
}

export function modelOf(
  { origin, taxonomy, vocabulary, documentFrequencies, labels }: TrainingPlan,
  { levels, scores, estimators }: Trained,
): Model {
  const industries = labels.industries.map(({ code, name, level, parent, positives }, at) => ({
    code,
    name,
    level,
    parent,
    positives,
    scores: scores[at]!,
  }));
  return {
    summary: {
      ...origin,
      vintage: taxonomy.vintage,
      ...(taxonomy.isCustom && { isCustom: true }),
      bigrams: vocabulary.length,
      levels,
      industries,
      untrained: labels.untrained,
    },
    taxonomy,
    vocabulary,
    documentFrequencies,
    ...estimators,
  };
}
