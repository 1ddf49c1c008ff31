import type { GuideSummary, Taxonomy } from '@regdata/domain';
import { frequenciesAmong } from '../features/documents.js';
import type { Model } from '../model/model.js';
import { crossValidate } from './cross-validate.js';
import type { TrainerCounts, JobRunner } from './jobs.js';
import type { Labels } from './label-sets.js';
import { refit } from './refit.js';

export interface TrainingSet extends Pick<
  GuideSummary,
  'settings' | 'trainingSetChecksum' | 'labelling' | 'names' | 'hasGivenLabels'
> {
  readonly taxonomy: Taxonomy;
  readonly vocabulary: readonly string[];
  readonly counts: TrainerCounts;
  readonly labels: Labels;
}

/** From labelled counts to a model: tune, compare, score, and refit the winners. */
export async function trainModel(
  { taxonomy, vocabulary, counts, labels, ...origin }: TrainingSet,
  runner: JobRunner,
): Promise<Model> {
  const { levels, scores } = await crossValidate(counts, labels, origin.settings, runner);
  const estimators = await refit(counts.plain, labels, levels, origin.settings, runner);
  const industries = labels.industries.map(({ code, name, level, parent, positives }, at) => ({
    code,
    name,
    level,
    parent,
    positives,
    scores: scores[at]!,
  }));
  const everyTrainer = Array.from({ length: labels.trainers }, (_none, number) => number);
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
    documentFrequencies: [...frequenciesAmong(counts.plain, everyTrainer)],
    ...estimators,
  };
}
