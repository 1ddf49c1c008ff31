import type { ModelSummary, Taxonomy } from '@regdata/domain';
import type { Forest } from '../forest/forest.js';
import type { Logit } from '../logit/lasso-logit.js';

/** Where an industry's probability comes from. Industries with the same labels share one. */
export type Scorer =
  | { readonly kind: 'logit'; readonly logit: number }
  | { readonly kind: 'forest'; readonly forest: number; readonly output: number };

export interface Estimators {
  readonly logits: readonly Logit[];
  readonly forests: readonly Forest[];
  /** In the order of the summary's industries. */
  readonly scorers: readonly Scorer[];
}

/** All that is needed to classify a text, and to say where the classifier came from. */
export interface Model extends Estimators {
  readonly summary: ModelSummary;
  readonly taxonomy: Taxonomy;
  readonly vocabulary: readonly string[];
  /** By bigram, among the trainers. */
  readonly documentFrequencies: readonly number[];
}

export interface WeightedBigram {
  readonly bigram: string;
  /** A logit's coefficient, or a share of a forest's gain. */
  readonly weight: number;
}

/** The bigrams that speak most for an industry, given its place in the summary. */
export function heaviestBigrams(model: Model, industry: number, most: number): WeightedBigram[] {
  const scorer = model.scorers[industry]!;
  const logit = scorer.kind === 'logit' ? model.logits[scorer.logit]! : null;
  const weights =
    scorer.kind === 'forest'
      ? model.forests[scorer.forest]!.importances[scorer.output]!
      : logit!.features.map((feature, at) => [feature, logit!.weights[at]!] as const);
  return weights
    .filter(([, weight]) => weight > 0)
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .slice(0, most)
    .map(([feature, weight]) => ({ bigram: model.vocabulary[feature]!, weight }));
}
