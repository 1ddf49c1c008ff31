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
 * The parts of a model that a classifier needs. They are plain data, so they can be sent to another thread. They leave
 * out the model's many strings and number arrays, which every garbage collection would have to traverse.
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
