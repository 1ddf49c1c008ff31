import { type VocabularyTables, vocabularyTables } from '@regdata/text';
import { inverseFrequencies } from '../features/tf-idf.js';
import { type LogitWeights, weightsByFeature } from './logit-weights.js';
import type { Estimators, Model, ModelHead } from './model.js';

export interface FeatureTables {
  readonly bigrams: VocabularyTables;
  readonly idf: Float64Array;
}

export interface EstimatorTables extends Omit<Estimators, 'logits'> {
  readonly weights: LogitWeights;
}

/**
 * What a classifier needs of a model. It is plain data, which another thread can be given, and has none of the words
 * and numbers that every collection of garbage would have to go through.
 */
export interface ClassifierTables extends FeatureTables, EstimatorTables {}

export function featureTables({ vocabulary, documentFrequencies, summary }: ModelHead): FeatureTables {
  return {
    bigrams: vocabularyTables(vocabulary),
    idf: inverseFrequencies(documentFrequencies, summary.labelling.trainers),
  };
}

export function estimatorTables({ logits, forests, scorers }: Estimators, bigrams: number): EstimatorTables {
  return { forests, scorers, weights: weightsByFeature(logits, bigrams) };
}

export function classifierTables(model: Model): ClassifierTables {
  return { ...featureTables(model), ...estimatorTables(model, model.vocabulary.length) };
}
