import { NAICS_LEVELS, type Ratio } from '@regdata/domain';
import { type ScoredText, type TermTraining, evaluateLevel, isTestPart } from '@regdata/learning';
import { partName } from './public-texts.js';
import { tableRecords } from './shared-files.js';
import { EVALUATION_PARTS } from './sources.js';

/**
 * A part's label is narrow if it makes at most this many six-digit industries right. A broad label such as "all crops"
 * is easy to hit, so parts with narrow labels are also evaluated separately.
 */
const MAX_NARROW_INDUSTRIES = 3;

/** Formats a training's evaluation figures. Each text is scored by a model that was trained without its title. */
export async function heldOutFigures(
  training: TermTraining,
  parts: ReadonlyMap<string, string>,
): Promise<string[]> {
  const { industries, vintage } = training.model.summary;
  const line = (name: string, texts: readonly ScoredText[], level: number): string => {
    const { top1, top3, precision, recall, alarms } = evaluateLevel(industries, texts, level);
    const figures = Object.entries({ top1, top3, precision, recall, alarms });
    return `${name}, ${level} digits: ${figures.map(([figure, ratio]) => `${figure} ${share(ratio)}`).join(', ')}`;
  };
  const test = training.heldOut.filter(isTestPart);
  const narrow = test.filter(({ right }) => {
    const leaves = [...right].filter((code) => code.length === 6).length;
    return leaves > 0 && leaves <= MAX_NARROW_INDUSTRIES;
  });
  const passing = NAICS_LEVELS.map((level) =>
    industries.filter((each) => each.level === level && each.scores.passesFilter),
  );
  return [
    ...NAICS_LEVELS.map((level) => line('Test parts', test, level)),
    ...[4, 6].map((level) => line('Test parts with narrow labels', narrow, level)),
    ...(vintage === '2007' ? [line('Evaluation parts', await evaluationParts(training, parts), 3)] : []),
    `Passing the filter, by level: ${passing.map(({ length }) => length).join(', ')}`,
  ];
}

/** Scores the evaluation parts, whose labels use 2007 NAICS codes. */
async function evaluationParts(
  { classifierWithout }: TermTraining,
  parts: ReadonlyMap<string, string>,
): Promise<ScoredText[]> {
  const rows = await tableRecords<'title' | 'part' | 'naics3'>(EVALUATION_PARTS);
  return rows.map(({ title, part, naics3 }) => ({
    right: new Set(naics3.split(';').filter(Boolean)),
    isHousekeeping: naics3 === '',
    probabilities: classifierWithout(Number(title)).classify(parts.get(partName(title, part))!),
  }));
}

function share({ count, of }: Ratio): string {
  return of === 0 ? 'none' : `${((100 * count) / of).toFixed(1)}% (${count}/${of})`;
}
