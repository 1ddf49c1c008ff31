import type { TrainedIndustry } from '@regdata/domain';
import type { Evidence } from '@regdata/learning';
import { plural } from '@regdata/wording';
import type { PartExplanation } from '@regdata/workflows';

const UNITS = {
  logit: 'log-odds that each adds',
  forest: 'probability that would go with each',
  builtin: 'log-odds that would go with each',
};

export function printExplanation(explanation: PartExplanation): string {
  const { year, title, part, industry, estimator } = explanation;
  return [
    `${title} CFR ${part} (${year}) and NAICS ${industry.code}, ${industry.name}`,
    ...(estimator === 'builtin' ? builtinLines(explanation) : trainedLines(explanation)),
    ...section(`Raised by (${UNITS[estimator]}):`, explanation.raised),
    ...section('Lowered by:', explanation.lowered),
  ].join('\n');
}

function trainedLines({ industry, estimator, probability, baseline }: PartExplanation): string[] {
  const { raw, maskedF1 } = industry.scores;
  return [
    `Relevance ${probability.toFixed(6)}. A text with none of the model's bigrams gets ${baseline.toFixed(6)}.`,
    `The ${estimator} has F1 ${raw.f1.mean.toFixed(3)} (${maskedF1!.mean.toFixed(3)} with names masked) and ${verdictOn(industry)}.`,
  ];
}

function builtinLines({ industry, probability, subpart, model }: PartExplanation): string[] {
  const { folds, raw } = industry.scores;
  const evidence =
    folds > 0 ? `F1 ${raw.f1.mean.toFixed(3)} in titles left out` : 'too few labelled texts to be tested';
  return [
    `Relevance ${probability.toFixed(6)}, by the model "${model!}", which is not RegData's.`,
    ...(subpart
      ? [
          `The score comes from subparts. The evidence is from the one that scored highest: ${subpart.heading}`,
        ]
      : []),
    `The industry has ${evidence}, and ${verdictOn(industry)}.`,
  ];
}

function verdictOn({ scores }: TrainedIndustry): string {
  return scores.passesFilter ? 'passes the filter' : 'FAILS the filter';
}

function section(heading: string, evidence: readonly Evidence[]): string[] {
  const lines = evidence.flatMap(({ bigram, effect, occurrences, passages }) => [
    `  ${effect > 0 ? '+' : ''}${effect.toFixed(4)}  ${bigram} (${plural(occurrences, 'time')})`,
    ...passages.map(({ before, match, after }) => `           …${before}«${match}»${after}…`),
  ]);
  return ['', heading, ...(lines.length > 0 ? lines : ['  nothing'])];
}
