import { NAICS_LEVELS, type Ratio } from '@regdata/domain';
import { type ScoredText, type TermTraining, evaluateLevel, isTestPart } from '@regdata/learning';
import { partName } from './public-texts.js';
import { tableRecords } from './shared-files.js';
import { EVALUATION_PARTS } from './sources.js';

/** A label such as "all crops" makes many six-digit industries right, so parts with few are also judged by themselves. */
const MAX_NARROW_INDUSTRIES = 3;

/** The figures of a training, in titles that were left out. */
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

/** Their codes are those of 2007. */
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
