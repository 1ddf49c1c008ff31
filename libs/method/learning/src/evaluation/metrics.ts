import { type CalibrationBin, type Metric, type Spread, byMetric } from '@regdata/domain';

export type Metrics = Record<Metric, number>;

const CALIBRATION_BINS = 10;

/** Computes the metrics of the guide's table 1 as scikit-learn defines them. `labels` must have both ones and zeros. */
export function measure(labels: Uint8Array, probabilities: Float64Array): Metrics {
  let [positives, predicted, hits] = [0, 0, 0];
  labels.forEach((label, at) => {
    const prediction = Number(probabilities[at]! > 0.5);
    positives += label;
    predicted += prediction;
    hits += label * prediction;
  });
  const negatives = labels.length - positives;
  const trueNegatives = negatives - (predicted - hits);
  const recall = hits / positives;
  return {
    // F1 is the harmonic mean of precision and recall. The guide's table 1 says geometric, but QuantGov used
    // scikit-learn's definition.
    f1: (2 * hits) / (positives + predicted),
    precision: predicted === 0 ? 0 : hits / predicted,
    recall,
    accuracy: (hits + trueNegatives) / labels.length,
    roc_auc: areaUnderCurve(labels, probabilities),
    // The guide's table 1 describes a product of the two rates, but the figures in its table 3 are their mean.
    roc_auc_binary: (recall + trueNegatives / negatives) / 2,
  };
}

/** The area under the ROC curve: the chance that a positive outranks a negative, with a tie counting half. */
function areaUnderCurve(labels: Uint8Array, probabilities: Float64Array): number {
  const sorted = new Float64Array(labels.length);
  let [first, last] = [0, labels.length];
  for (let at = 0; at < labels.length; at++) sorted[labels[at] === 1 ? first++ : --last] = probabilities[at]!;
  const [positives, negatives] = [sorted.subarray(0, first).sort(), sorted.subarray(first).sort()];
  let [below, notAbove, wins] = [0, 0, 0];
  for (const probability of positives) {
    while (below < negatives.length && negatives[below]! < probability) below++;
    while (notAbove < negatives.length && negatives[notAbove]! <= probability) notAbove++;
    wins += (below + notAbove) / 2;
  }
  return wins / (positives.length * negatives.length);
}

/**
 * Rescales each metric so that a baseline scores 0 and a perfect classifier scores 1. The baseline always predicts
 * negative for accuracy, and tosses a coin for the other metrics.
 */
export function normalise(metrics: Metrics, prevalence: number): Metrics {
  const baselines: Metrics = {
    f1: prevalence / (prevalence + 0.5),
    precision: prevalence,
    recall: 0.5,
    accuracy: 1 - prevalence,
    roc_auc: 0.5,
    roc_auc_binary: 0.5,
  };
  return byMetric((metric) => (metrics[metric] - baselines[metric]) / (1 - baselines[metric]));
}

/** Returns the mean and standard deviation. The variance divides by n, as scikit-learn's does over folds. */
export function spreadOf(values: readonly number[]): Spread {
  const average = (numbers: readonly number[]): number =>
    numbers.reduce((sum, value) => sum + value, 0) / numbers.length;
  const mean = average(values);
  return { mean, deviation: Math.sqrt(average(values.map((value) => (value - mean) ** 2))) };
}

export function calibrationOf(labels: Uint8Array, probabilities: Float64Array): CalibrationBin[] {
  const bins = Array.from({ length: CALIBRATION_BINS }, () => ({
    predictions: 0,
    probabilitySum: 0,
    positives: 0,
  }));
  probabilities.forEach((probability, at) => {
    const bin = bins[Math.min(CALIBRATION_BINS - 1, Math.floor(probability * CALIBRATION_BINS))]!;
    bin.predictions++;
    bin.probabilitySum += probability;
    bin.positives += labels[at]!;
  });
  return bins;
}

export function pooledCalibration(all: readonly (readonly CalibrationBin[])[]): CalibrationBin[] {
  return Array.from({ length: CALIBRATION_BINS }, (_none, bin) => {
    const total = (field: keyof CalibrationBin): number =>
      all.reduce((sum, bins) => sum + bins[bin]![field], 0);
    return {
      predictions: total('predictions'),
      probabilitySum: total('probabilitySum'),
      positives: total('positives'),
    };
  });
}
