import type { LevelEvaluation, Ratio } from '@regdata/domain';
import type { Miss, ModelEvaluation } from '@regdata/learning';
import { columns, count, plural } from '@regdata/wording';

const CODES_SHOWN = 8;
const FIGURES = [
  ['top1', 'The top one is right'],
  ['top3', 'One of the top three is right'],
  ['precision', 'Precision: scores above 0.5 that are right'],
  ['recall', 'Recall: labelled texts with a right one above 0.5'],
  ['alarms', 'Alarms: unlabelled texts with any above 0.5'],
] as const;

export function printEvaluation(evaluation: ModelEvaluation & { model: string }): string {
  const { model, texts, unlabelled, unknownLabels, ignoredSector, levels, misses } = evaluation;
  const finest = levels.at(-1)!;
  const width = Math.max(...FIGURES.map(([, name]) => name.length));
  return [
    `Model ${model} on ${plural(texts, 'text')}, of which ${count(unlabelled)} have no label and count as housekeeping.`,
    ...(ignoredSector === null ? [] : [`Sector ${ignoredSector} is left out, because no label names it.`]),
    ...(unknownLabels.length > 0
      ? [
          `Warning: the model can never be right about ${plural(unknownLabels.length, 'label')} missing from its list of codes, perhaps from another NAICS vintage: ${some(unknownLabels)}.`,
        ]
      : []),
    '',
    ...columns([
      [''.padEnd(width), ...levels.map(({ level }) => `level ${level}`)],
      ...FIGURES.map(([figure, name]) => [
        name.padEnd(width),
        ...levels.map((level) => share(level[figure])),
      ]),
    ]),
    '',
    `Calibration at level ${finest.level}:`,
    ...calibrationTable(finest),
    ...(misses.length > 0 ? ['', `Worst misses at level ${finest.level}:`, ...misses.map(missLine)] : []),
  ].join('\n');
}

function share({ count: part, of }: Ratio): string {
  return of === 0 ? 'no cases' : `${((100 * part) / of).toFixed(1)}% (${part}/${of})`;
}

function some(codes: readonly string[]): string {
  return (
    codes.slice(0, CODES_SHOWN).join(', ') +
    (codes.length > CODES_SHOWN ? ` and ${codes.length - CODES_SHOWN} more` : '')
  );
}

function calibrationTable({ calibration }: LevelEvaluation): string[] {
  const rows = calibration.map(({ predictions, probabilitySum, positives }, bin) => [
    `${(bin / 10).toFixed(1)}-${((bin + 1) / 10).toFixed(1)}`,
    count(predictions),
    ...[probabilitySum, positives].map((sum) => (predictions > 0 ? (sum / predictions).toFixed(3) : '')),
  ]);
  return columns([['score', 'scores', 'mean', 'share right'], ...rows]).map((line) => line.trimEnd());
}

function missLine({ name, labels, top, bestRight }: Miss): string {
  const scored = top ? `scored ${top.code} at ${top.probability.toFixed(3)}` : 'scored nothing';
  const labelled =
    labels.length > 0 ? `labelled ${some(labels)}, at best ${bestRight.toFixed(3)}` : 'no label';
  return `  ${name}: ${scored}; ${labelled}`;
}
