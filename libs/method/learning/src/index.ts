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
export {
  type Documents,
  frequenciesAmong,
  idfAmong,
  labelsOf,
  weighDocuments,
} from './features/documents.js';
export {
  type SparseMatrix,
  type SparseVector,
  heightOf,
  newMatrix,
  stack,
  transpose,
  vectorAt,
} from './features/sparse.js';
export { decodeMatrix, encodeMatrix } from './features/matrix-bytes.js';
export { documentFrequencies, inverseFrequencies, tfIdf } from './features/tf-idf.js';
export { countMatrix, countTrainers, learnVocabulary } from './features/vocabulary.js';
export { type Forest, predictForest } from './forest/forest.js';
export { decodeForests, encodeForests } from './forest/forest-bytes.js';
export { fitTogether } from './logit/fit-together.js';
export type { Logit } from './logit/lasso-logit.js';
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
export {
  MODEL_FORMAT_VERSION,
  decodeModel,
  encodeModel,
  inflateModel,
  unpackModel,
} from './model/model-file.js';
export { type UnreadEstimators, decodeEstimators, decodeModelHead } from './model/model-halves.js';
export { type Model, type WeightedBigram, heaviestBigrams } from './model/model.js';
export { TABLES_VERSION, decodeTables, encodeTables } from './model/tables-file.js';
export { Random } from './random.js';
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
export { type Fold, type FoldOptions, type TrainerCounts, prepareFold, foldBuffer } from './training/fold.js';
export { type JobCall, type JobOutput, jobOf, runJob } from './training/jobs.js';
export { type Labels, distinctLabelSets } from './training/label-sets.js';
export { TIGHT_TOLERANCE } from './training/tolerances.js';
export { type Trained, type TrainingPlan, modelOf, trainingStages } from './training/train.js';
