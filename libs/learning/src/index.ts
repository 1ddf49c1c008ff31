export { stratifiedFolds } from './evaluation/folds.js';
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
export { type Evidence, type Explanation, explain } from './model/explain.js';
export { MODEL_FORMAT_VERSION, decodeModel, encodeModel, unpackModel } from './model/model-file.js';
export { decodeEstimators, decodeModelHead } from './model/model-halves.js';
export { type Model, type WeightedBigram, heaviestBigrams } from './model/model.js';
export { TABLES_VERSION, decodeTables, encodeTables } from './model/tables-file.js';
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
