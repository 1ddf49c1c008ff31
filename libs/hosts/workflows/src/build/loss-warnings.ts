import type { Edition } from '@regdata/domain';
import { count, listYears, plural } from '@regdata/wording';
import { type YearChange, repairsOf } from '../year-changes.js';

/** Tells of what a build took away from its folder or from published years. The user most often wanted `add`. */
export function lossWarnings(
  changes: readonly YearChange[],
  droppedYears: readonly number[],
  out: string,
): string[] {
  const losses = changes.flatMap(({ before, after }) => {
    if (!before) return [];
    const { year } = after.edition;
    const hadModel = before.edition.modelId !== null && after.edition.modelId === null;
    // A repair also goes when the missing volume is supplied at last, and that is no loss.
    const lostRepairs =
      repairsOf(after) < repairsOf(before) && hasLostNeighbour(before.edition, after.edition);
    return [
      ...(hadModel ? [`${year} was published with a model, and now has none.`] : []),
      ...(lostRepairs
        ? [
            `${year} was published with ${plural(repairsOf(before), 'repaired part')}, and now has ${count(repairsOf(after))}, because this build does not smooth it against the same years.`,
          ]
        : []),
    ];
  });
  if (droppedYears.length > 0) losses.unshift(`${out} no longer has ${listYears(droppedYears)}.`);
  if (losses.length === 0) return [];
  return [
    ...losses.map((loss) => `Warning: ${loss}`),
    '"regdata build" uses only the volumes and settings that it is given. To keep the stored years and their settings, use "regdata add".',
  ];
}

function hasLostNeighbour({ smoothing: before }: Edition, { smoothing: after }: Edition): boolean {
  const isKept = (year: number): boolean => after?.neighbours.some((other) => other.year === year) ?? false;
  return (
    Boolean(before?.ecfrId && !after?.ecfrId) || (before?.neighbours ?? []).some(({ year }) => !isKept(year))
  );
}
