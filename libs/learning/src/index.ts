export { Classifier } from './classifier.js';
export { distinctLabelSets, labelsOf } from './label-sets.js';
export { LassoLogit, type Logit } from './lasso-logit.js';
export type { Model, TrainedIndustry } from './model.js';
export { MODEL_FORMAT_VERSION, decodeModel, encodeModel } from './model-file.js';
export { type SparseMatrix, type SparseVector, heightOf, stack, transpose, vectorAt } from './sparse.js';
export { documentFrequencies, inverseFrequencies, tfIdf } from './tf-idf.js';
export { countMatrix, learnVocabulary } from './vocabulary.js';
