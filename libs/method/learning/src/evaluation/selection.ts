import {
  type CalibrationBin,
  type Configuration,
  type IndustryScores,
  type LevelSummary,
  type Spread,
  byMetric,
} from '@regdata/domain';
import { type Metrics, calibrationOf, measure, normalise, spreadOf } from './metrics.js';

/** The normalised F1 that an industry must exceed to pass the filter: halfway between a coin toss and perfection. */
const FILTER_THRESHOLD = 0.5;

/** How one configuration did for one industry on one fold. */
export interface FoldScore {
  readonly metrics: Metrics;
  readonly prevalence: number;
  readonly maskedF1: number;
  readonly calibration: readonly CalibrationBin[];
}

export function scoreFold(
  labels: Uint8Array,
  probabilities: Float64Array,
  maskedProbabilities: Float64Array,
): FoldScore {
  return {
    metrics: measure(labels, probabilities),
    prevalence: labels.reduce((sum, label) => sum + label, 0) / labels.length,
    maskedF1: measure(labels, maskedProbabilities).f1,
    calibration: calibrationOf(labels, probabilities),
  };
}

export function summariseFolds(scores: readonly FoldScore[]): IndustryScores {
  const normalisedByFold = scores.map(({ metrics, prevalence }) => normalise(metrics, prevalence));
  const normalised = byMetric((metric) => spreadOf(normalisedByFold.map((metrics) => metrics[metric])));
  return {
    folds: scores.length,
    raw: byMetric((metric) => spreadOf(scores.map(({ metrics }) => metrics[metric]))),
    normalised,
    maskedF1: spreadOf(scores.map(({ maskedF1 }) => maskedF1)),
    passesFilter: passesFilter(normalised.f1),
  };
}

export function passesFilter({ mean, deviation }: Spread): boolean {
  return mean - deviation > FILTER_THRESHOLD;
}

/**
 * Chooses the kind of estimator with the top mean F1, and then its simplest configuration within one standard deviation
 * of that top. `candidates` must list each kind's simplest configuration first. A tie goes to the earlier.
 */
export function chooseConfiguration(candidates: LevelSummary['candidates']): Configuration {
  const top = candidates.reduce((best, candidate) => (candidate.f1.mean > best.f1.mean ? candidate : best));
  const { kind, parameter } = candidates.find(
    ({ kind, f1 }) => kind === top.kind && f1.mean >= top.f1.mean - top.f1.deviation,
  )!;
  return { kind, parameter };
}
