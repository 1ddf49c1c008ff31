import {
  METRICS,
  type ModelSummary,
  type Spread,
  type TrainedIndustry,
  type UntrainedIndustry,
  compareText,
} from '@regdata/domain';
import { type Cell, csvLines } from './csv.js';
import { CLASSIFIER_SCORES } from './tables.js';

/** A row for every industry of the taxonomy, by level and code. */
export function classifierScoreLines(model: ModelSummary): string {
  const { industries, untrained } = model;
  // Scores stay numbers, because a negative score given as text would be escaped as a spreadsheet formula.
  const cells = ({ mean, deviation }: Spread): number[] =>
    [mean, deviation].map((value) => Number(value.toFixed(6)));
  const outcome = (industry: TrainedIndustry | UntrainedIndustry): Cell[] => {
    if ('reason' in industry) return ['false', industry.reason];
    const { passesFilter, folds, raw, normalised, maskedF1 } = industry.scores;
    const chosen = model.builtin
      ? undefined
      : model.levels.find(({ level }) => level === industry.level)!.chosen;
    const estimator = [String(passesFilter), '', chosen?.kind ?? 'builtin', chosen?.parameter, folds];
    if (folds === 0) return estimator;
    const spreads = [
      ...METRICS.map((metric) => raw[metric]),
      ...METRICS.map((metric) => normalised[metric]),
      ...(maskedF1 ? [maskedF1] : []),
    ];
    return [...estimator, ...spreads.flatMap(cells)];
  };
  const rows = [...industries, ...untrained]
    .sort((a, b) => a.level - b.level || compareText(a.code, b.code))
    .map((industry) => [
      industry.level,
      industry.code,
      industry.name,
      industry.positives,
      ...outcome(industry),
    ]);
  return csvLines(rows.map((row) => CLASSIFIER_SCORES.fields.map((_field, column) => row[column])));
}

export function classifierLabelLines({ names }: ModelSummary): string {
  return csvLines(names.map(({ name, codes, trainers }) => [name, codes.join(' '), trainers]));
}
