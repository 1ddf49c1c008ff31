import { locateStems, passagesOf } from '@regdata/text';
import { vectorAt } from '../features/sparse.js';
import type { Evidence, Explanation, ExplanationLimits } from '../model/explanation.js';
import { headingOf, readTerms } from './reading.js';
import type { TermClassifier } from './term-classifier.js';
import type { TermModel } from './term-model.js';
import { type TermVector, termVector } from './term-vector.js';

/** How many terms are tested for their effect. The number is limited because each test scores the text again. */
const MAX_CANDIDATES = 250;
const SMALLEST_PROBABILITY = 1e-12;

/** Why a text has its probability for an industry. A term's effect is the log-odds that are lost without it. */
export function explainTerms(
  model: TermModel,
  classifier: TermClassifier,
  text: string,
  industry: number,
  limits: ExplanationLimits,
): Explanation {
  const whole = Buffer.from(text);
  const { probability, source } = sourceOfScore(model, classifier, whole, industry);
  const reading = readTerms(classifier.counter, source);
  const vector = termVector(reading, model.weights.idf);
  const probabilities = classifier.newProbabilities();
  const logOddsWithout = (term?: number): number =>
    logOdds(classifier.scorer.score(vector, probabilities, term)[industry]!);
  const withAll = logOddsWithout();
  const candidates = probability > 0 ? candidatesIn(vector, model, classifier, industry) : [];
  const effects = candidates.map((term) => ({ term, effect: withAll - logOddsWithout(term) }));

  const evidence = (sign: number): Evidence[] => {
    const strongest = effects
      .filter(({ effect }) => sign * effect > 0)
      .sort((a, b) => sign * (b.effect - a.effect) || a.term - b.term)
      .slice(0, limits.bigrams);
    const spellings = strongest.map(({ term }) => model.terms[term]!);
    const passages = passagesOf(source.toString(), spellings, limits.passages, locateStems);
    return strongest.map(({ term, effect }, at) => ({
      bigram: spellings[at]!,
      occurrences: reading.whole.counts[reading.whole.terms.indexOf(term)]!,
      effect,
      passages: passages.get(spellings[at]!)!,
    }));
  };
  return {
    estimator: 'builtin',
    probability,
    baseline: 0,
    ...(source !== whole && { subpart: subpartIn(whole, source) }),
    raised: evidence(1),
    lowered: evidence(-1),
  };
}

/** Finds the text that the score came from: the whole, or the highest-scoring subpart if subparts raised the score. */
function sourceOfScore(
  model: TermModel,
  classifier: TermClassifier,
  whole: Buffer,
  industry: number,
): { probability: number; source: Buffer } {
  let best = { subpart: whole, score: 0 };
  const probability = classifier.classify(whole, undefined, (subpart, counted) => {
    if (counted[industry]! > best.score) best = { subpart, score: counted[industry]! };
  })[industry]!;
  const vector = termVector(readTerms(classifier.counter, whole), model.weights.idf);
  const ofWhole = classifier.scorer.score(vector, classifier.newProbabilities())[industry]!;
  return { probability, source: probability > ofWhole ? best.subpart : whole };
}

function subpartIn(whole: Buffer, subpart: Buffer): { heading: string; at: number } {
  return {
    heading: headingOf(subpart),
    at: whole.toString('utf8', 0, subpart.byteOffset - whole.byteOffset).length,
  };
}

/**
 * Chooses the terms to test: those with the largest weight in the text. A term counts for more if a word list ties it
 * to the industry or to one of its ancestors.
 */
function candidatesIn(
  { terms, combined }: TermVector,
  { weights }: TermModel,
  { tree }: TermClassifier,
  industry: number,
): number[] {
  const path = new Set(tree.pathOf(industry));
  return Array.from(terms, (term, at) => {
    const isListed = vectorAt(weights.listed, term).indexes.some((place) => path.has(place));
    return { term, weight: combined[at]! * (isListed ? 5 : 1) };
  })
    .sort((a, b) => b.weight - a.weight || a.term - b.term)
    .slice(0, MAX_CANDIDATES)
    .map(({ term }) => term);
}

function logOdds(probability: number): number {
  return Math.log((probability + SMALLEST_PROBABILITY) / (1 - probability + SMALLEST_PROBABILITY));
}
