import { passagesOf } from '@regdata/text';
import type { SparseVector } from '../features/sparse.js';
import { type Forest, TreeWalker } from '../forest/forest.js';
import type { Logit } from '../logit/lasso-logit.js';
import { sigmoid } from '../logit/log-loss.js';
import { Classifier } from './classifier.js';
import type { Evidence, Explanation, ExplanationLimits } from './explanation.js';
import type { Model } from './model.js';

interface Effects {
  readonly baseline: number;
  readonly byFeature: Map<number, number>;
}

/** Explains a text's probability for an industry. `industry` is an index into the industries of the model's summary. */
export function explain(
  model: Model,
  text: string,
  industry: number,
  limits: ExplanationLimits,
  classifier = new Classifier(model),
): Explanation {
  const { counts, weighted } = classifier.vectorise(text);
  const scorer = model.scorers[industry]!;
  const { baseline, byFeature } =
    scorer.kind === 'logit'
      ? logitEffects(model.logits[scorer.logit]!, weighted)
      : forestEffects(model.forests[scorer.forest]!, scorer.output, weighted, model.vocabulary.length);

  const strongest = (sign: number): [number, number][] =>
    [...byFeature]
      .filter(([, effect]) => sign * effect > 0)
      .sort((a, b) => sign * (b[1] - a[1]) || a[0] - b[0])
      .slice(0, limits.bigrams);
  const [raised, lowered] = [strongest(1), strongest(-1)];
  const passages = passagesOf(
    text,
    [...raised, ...lowered].map(([feature]) => model.vocabulary[feature]!),
    limits.passages,
  );
  const evidence = ([feature, effect]: [number, number]): Evidence => {
    const bigram = model.vocabulary[feature]!;
    return {
      bigram,
      occurrences: counts.values[counts.indexes.indexOf(feature)]!,
      effect,
      passages: passages.get(bigram)!,
    };
  };
  return {
    estimator: scorer.kind,
    probability: classifier.score(weighted)[industry]!,
    baseline,
    raised: raised.map(evidence),
    lowered: lowered.map(evidence),
  };
}

function logitEffects({ intercept, features, weights }: Logit, text: SparseVector): Effects {
  const values = new Map(Array.from(text.indexes, (feature, at) => [feature, text.values[at]!]));
  return {
    baseline: sigmoid(intercept),
    byFeature: new Map(features.map((feature, at) => [feature, weights[at]! * (values.get(feature) ?? 0)])),
  };
}

/**
 * Measures each bigram's effect by predicting without it. Only the bigrams that some tree tests on the text's path can
 * change the prediction, so only those are tried.
 */
function forestEffects(forest: Forest, output: number, text: SparseVector, width: number): Effects {
  const walker = new TreeWalker(width);
  const probability = (without?: number): number => walker.predict(forest, without)[output]!;
  const baseline = probability();
  walker.load(text);
  const tested = new Set<number>();
  for (const tree of forest.trees) walker.leafOf(tree, -1, tested);
  const whole = probability();
  return {
    baseline,
    byFeature: new Map([...tested].map((feature) => [feature, whole - probability(feature)])),
  };
}
