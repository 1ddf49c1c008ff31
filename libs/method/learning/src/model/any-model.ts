import { type Locator, type WordPass, locateBigrams, locateStems } from '@regdata/text';
import { explainTerms } from '../terms/explain-terms.js';
import { TermClassifier } from '../terms/term-classifier.js';
import { decodeTermModel, isTermModelFile } from '../terms/term-model-file.js';
import type { TermModel } from '../terms/term-model.js';
import type { ClassifierTables } from './classifier-tables.js';
import { Classifier } from './classifier.js';
import { explain } from './explain.js';
import type { Explanation, ExplanationLimits } from './explanation.js';
import { decodeModel, inflateModel } from './model-file.js';
import type { Model } from './model.js';

/** A model that was trained by the guide's method, or a built-in one. */
export type AnyModel = Model | TermModel;

export interface TextClassifier {
  newProbabilities(): Float64Array;
  /** Probabilities in the order of the model's industries. */
  classify(text: string | Uint8Array, probabilities?: Float64Array): Float64Array;
  /** Like `classify`, but as a pass that shares one scan of `text` with other work. */
  pass(probabilities: Float64Array, text: Uint8Array): WordPass<Float64Array>;
}

export interface Explainer {
  /** `industry` is an index into the industries of the model's summary. */
  explain(text: string, industry: number, limits: ExplanationLimits): Explanation;
  /** Finds the evidence of an explanation in a text. */
  readonly locate: Locator;
}

export function isTermModel(model: AnyModel | ClassifierTables): model is TermModel {
  return 'networks' in model;
}

export function decodeAnyModel(file: Uint8Array): AnyModel {
  const unpacked = inflateModel(file);
  return isTermModelFile(unpacked) ? decodeTermModel(unpacked) : decodeModel(unpacked);
}

export function classifierOf(model: AnyModel | ClassifierTables): TextClassifier {
  return isTermModel(model) ? new TermClassifier(model) : new Classifier(model);
}

export function explainerOf(model: AnyModel): Explainer {
  if (isTermModel(model)) {
    const classifier = new TermClassifier(model);
    return { explain: (...question) => explainTerms(model, classifier, ...question), locate: locateStems };
  }
  const classifier = new Classifier(model);
  return { explain: (...question) => explain(model, ...question, classifier), locate: locateBigrams };
}
