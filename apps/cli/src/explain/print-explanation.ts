import type { PartRef, TrainedIndustry } from '@regdata/domain';
import type { Evidence, Explanation } from '@regdata/learning';
import { plural } from '../wording.js';

export interface PartExplanation extends Explanation, PartRef {
  readonly year: number;
  readonly industry: TrainedIndustry;
}

export function printExplanation(explanation: PartExplanation): string {
  const { year, title, part, industry, estimator, probability, baseline } = explanation;
  const { passesFilter, raw, maskedF1 } = industry.scores;
  const unit = estimator === 'logit' ? 'log-odds that each adds' : 'probability that would go with each';
  return [
    `${title} CFR ${part} (${year}) and NAICS ${industry.code}, ${industry.name}`,
    `Relevance ${probability.toFixed(6)}. A text with none of the model's bigrams gets ${baseline.toFixed(6)}.`,
    `The ${estimator} has F1 ${raw.f1.mean.toFixed(3)} (${maskedF1.mean.toFixed(3)} with names masked) and ${passesFilter ? 'passes the filter' : 'FAILS the filter'}.`,
    ...section(`Raised by (${unit}):`, explanation.raised),
    ...section('Lowered by:', explanation.lowered),
  ].join('\n');
}

function section(heading: string, evidence: readonly Evidence[]): string[] {
  const lines = evidence.flatMap(({ bigram, effect, occurrences, passages }) => [
    `  ${effect > 0 ? '+' : ''}${effect.toFixed(4)}  ${bigram} (${plural(occurrences, 'time')})`,
    ...passages.map(({ before, match, after }) => `           …${before}«${match}»${after}…`),
  ]);
  return ['', heading, ...(lines.length > 0 ? lines : ['  nothing'])];
}
