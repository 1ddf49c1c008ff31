import { Random } from '../../random.js';
import { TermClassifier } from '../term-classifier.js';
import type { Networks, TermWeights } from '../term-model.js';
import type { Corpus, Example } from './corpus.js';
import { type HeldOutFold, fitNetworks } from './fit-networks.js';
import { fitWeights } from './fit-weights.js';

const FOLDS = 6;
/**
 * The number of extra folds that split the texts at random, regardless of title. Users mostly score titles that the
 * model was trained on, so the networks must learn from that case too.
 */
const MIXED_FOLDS = 3;
const MIXED_IMPORTANCE = 0.5;

export interface TitleValidation {
  /** Networks for a model whose weights come from all examples. */
  readonly networks: Networks;
  /** Returns a classifier whose weights and networks were fitted without any label or word statistic from the title. */
  readonly classifierWithout: (title: number) => TermClassifier;
}

/**
 * Nested cross-validation over titles of the CFR. Holding out single parts would flatter a model, which can learn an
 * agency's vocabulary from its other parts.
 */
export function crossValidateTitles(corpus: Corpus, report: (step: string) => void): TitleValidation {
  const { tree, terms, counter, examples } = corpus;
  const foldOf = foldsOfTitles(examples);
  const folds = Array.from({ length: FOLDS }, (_none, fold) => fold);
  const fitted = new Map<string, TermWeights>();
  const weightsWithout = (...held: number[]): TermWeights => {
    const key = held.sort().join();
    const isTrainer = ({ title }: Example): boolean => !held.includes(foldOf.get(title)!);
    if (!fitted.has(key)) fitted.set(key, fitWeights(corpus, examples.filter(isTrainer)));
    return fitted.get(key)!;
  };
  const networksWithout = (...held: number[]): Networks => {
    const byTitle = folds
      .filter((fold) => !held.includes(fold))
      .map((fold) => ({
        weights: weightsWithout(fold, ...held),
        examples: examples.filter(({ title }) => foldOf.get(title) === fold),
        importance: 1,
      }));
    return fitNetworks(tree, [
      ...byTitle,
      ...mixedFolds(
        corpus,
        byTitle.flatMap((fold) => fold.examples),
      ),
    ]);
  };

  const classifiers = folds.map((outer) => {
    report(`Fold ${outer + 1} of ${FOLDS}`);
    const model = { summary: tree, terms, weights: weightsWithout(outer), networks: networksWithout(outer) };
    return new TermClassifier(model, counter);
  });
  report('Fitting the networks of the whole');
  return { networks: networksWithout(), classifierWithout: (title) => classifiers[foldOf.get(title)!]! };
}

function mixedFolds(corpus: Corpus, examples: readonly Example[]): HeldOutFold[] {
  const shuffled = new Random(0).shuffled(examples);
  return Array.from({ length: MIXED_FOLDS }, (_none, fold) => ({
    weights: fitWeights(
      corpus,
      shuffled.filter((_example, at) => at % MIXED_FOLDS !== fold),
    ),
    examples: shuffled.filter((_example, at) => at % MIXED_FOLDS === fold),
    importance: MIXED_IMPORTANCE,
  }));
}

/** Each title goes to the fold with the fewest examples so far, the largest title first. */
function foldsOfTitles(examples: readonly Example[]): Map<number, number> {
  const sizes = new Map<number, number>();
  for (const { title } of examples) sizes.set(title, (sizes.get(title) ?? 0) + 1);
  const filled = new Array<number>(FOLDS).fill(0);
  return new Map(
    [...sizes]
      .sort((a, b) => b[1] - a[1] || a[0] - b[0])
      .map(([title, size]) => {
        const fold = filled.indexOf(Math.min(...filled));
        filled[fold]! += size;
        return [title, fold];
      }),
  );
}
