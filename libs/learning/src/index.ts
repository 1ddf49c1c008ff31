export {
  type LabelledScores,
  type Miss,
  type ModelEvaluation,
  evaluateModel,
} from './evaluation/evaluate-model.js';
export { stratifiedFolds } from './evaluation/folds.js';
export {
  type RankedIndustry,
  type ScoredText,
  evaluateLevel,
  rankIndustries,
} from './evaluation/labelled-texts.js';
export { type Metrics, measure, normalise } from './evaluation/metrics.js';
export { type Documents, idfAmong, labelsOf, weighDocuments } from './features/documents.js';
export {
  type SparseMatrix,
  type SparseVector,
  heightOf,
  stack,
  transpose,
  vectorAt,
} from './features/sparse.js';
export { documentFrequencies, inverseFrequencies, tfIdf } from './features/tf-idf.js';
export { countMatrix, learnVocabulary } from './features/vocabulary.js';
export { predictForest } from './forest/forest.js';
export { LassoLogit, type Logit } from './logit/lasso-logit.js';
export { predictLogit } from './logit/predict.js';
export {
  type ClassifierTables,
  type EstimatorTables,
  classifierTables,
  estimatorTables,
  featureTables,
} from './model/classifier-tables.js';
export { Classifier } from './model/classifier.js';
export {
  type AnyModel,
  type Explainer,
  type TextClassifier,
  classifierOf,
  decodeAnyModel,
  explainerOf,
  isTermModel,
} from './model/any-model.js';
export { explain } from './model/explain.js';
export type { Evidence, Explanation } from './model/explanation.js';
export { MODEL_FORMAT_VERSION, decodeModel, encodeModel, unpackModel } from './model/model-file.js';
export { decodeEstimators, decodeModelHead } from './model/model-halves.js';
export { type Model, type WeightedBigram, heaviestBigrams } from './model/model.js';
export { TABLES_VERSION, decodeTables, encodeTables } from './model/tables-file.js';
export { IndustryTree } from './terms/industry-tree.js';
export { decodeTermModel, encodeTermModel, isTermModelFile } from './terms/term-model-file.js';
export type { TermModel } from './terms/term-model.js';
export type {
  Description,
  IndustryLabel,
  Label,
  LabelledText,
  Sources,
  WordList,
} from './terms/training/sources.js';
export {
  type HeldOutText,
  type TermTraining,
  isTestPart,
  trainTermModel,
} from './terms/training/train-terms.js';
export {
  type TrainerCounts,
  type JobInput,
  type JobName,
  type JobOutput,
  type JobRunner,
  runJob,
} from './training/jobs.js';
export { type Labels, distinctLabelSets } from './training/label-sets.js';
export { trainModel } from './training/train.js';
