import type { GuideSummary, Taxonomy } from '@regdata/domain';
import type { VocabularyText } from '@regdata/text';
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
  readonly summary: GuideSummary;
  readonly taxonomy: Taxonomy;
  readonly vocabulary: readonly string[];
  /** For each bigram, the number of trainers that contain it. */
  readonly documentFrequencies: readonly number[];
}

/** What the tables of a model's features are made from. */
export interface ModelHead extends Pick<Model, 'summary' | 'documentFrequencies'> {
  readonly vocabulary: Model['vocabulary'] | VocabularyText;
}

export interface WeightedBigram {
  readonly bigram: string;
  /** A logit's coefficient, or a share of a forest's gain. */
  readonly weight: number;
}

/** The bigrams with the largest positive weights for an industry, which is given by its index in the summary. */
export function heaviestBigrams(model: Model, industry: number, most: number): WeightedBigram[] {
  return weightsOf(model, model.scorers[industry]!)
    .filter(([, weight]) => weight > 0)
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .slice(0, most)
    .map(([feature, weight]) => ({ bigram: model.vocabulary[feature]!, weight }));
}

function weightsOf({ logits, forests }: Estimators, scorer: Scorer): readonly (readonly [number, number])[] {
  if (scorer.kind === 'forest') return forests[scorer.forest]!.importances[scorer.output]!;
  const { features, weights } = logits[scorer.logit]!;
  return features.map((feature, at) => [feature, weights[at]!]);
}
