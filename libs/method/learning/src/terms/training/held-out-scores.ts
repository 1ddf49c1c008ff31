import { type IndustryScores, type Metric, type Spread, byMetric } from '@regdata/domain';
import { type Metrics, measure, normalise, spreadOf } from '../../evaluation/metrics.js';
import { passesFilter } from '../../evaluation/selection.js';

/** The number of groups that the held-out texts are split into. An industry is scored only if each has a positive. */
const GROUPS = 5;
const NOTHING = byMetric((): Spread => ({ mean: 0, deviation: 0 }));

/**
 * An industry's scores over all held-out texts. Most industries are regulated in only one or two titles, so the folds
 * of titles cannot give a deviation. The deviation is instead the standard error over groups that share the positives
 * evenly.
 */
export function heldOutScores(labels: Uint8Array, probabilities: Float64Array): IndustryScores {
  const groups = Array.from({ length: GROUPS }, (): number[] => []);
  const dealt = [0, 0];
  labels.forEach((label, at) => groups[dealt[label]!++ % GROUPS]!.push(at));
  if (Math.min(...dealt) < GROUPS)
    return { folds: 0, raw: NOTHING, normalised: NOTHING, passesFilter: false };

  const all = measure(labels, probabilities);
  const byGroup = groups.map((group) =>
    measure(
      Uint8Array.from(group, (at) => labels[at]!),
      Float64Array.from(group, (at) => probabilities[at]!),
    ),
  );
  const spreads = (scale: (metrics: Metrics) => Metrics): Record<Metric, Spread> =>
    byMetric((metric) => ({
      mean: rounded(scale(all)[metric]),
      deviation: rounded(
        spreadOf(byGroup.map((each) => scale(each)[metric])).deviation / Math.sqrt(GROUPS - 1),
      ),
    }));
  const normalised = spreads((metrics) => normalise(metrics, dealt[1]! / labels.length));
  return {
    folds: GROUPS,
    raw: spreads((metrics) => metrics),
    normalised,
    passesFilter: passesFilter(normalised.f1),
  };
}

function rounded(value: number): number {
  return Number(value.toFixed(4));
}
