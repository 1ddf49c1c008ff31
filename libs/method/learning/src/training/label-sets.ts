import type { Industry, TrainingSettings, UntrainedIndustry } from '@regdata/domain';
import type { ForestTask } from '../forest/grow-forest.js';

export interface LabelledIndustry extends Industry {
  readonly positives: number;
  /** Index into the distinct label sets. */
  readonly labelSet: number;
}

export interface Labels {
  readonly trainers: number;
  /** For each distinct label set, the numbers of its positive trainers, ascending. */
  readonly labelSets: readonly (readonly number[])[];
  readonly industries: readonly LabelledIndustry[];
  readonly untrained: readonly UntrainedIndustry[];
}

/**
 * Separates the industries that can be trained from those that cannot, and deduplicates their labels. An only child has
 * the labels of its parent, and a matched name labels all of an industry's descendants alike, so many industries share
 * one label set and one fit.
 */
export function distinctLabelSets(
  all: readonly Industry[],
  positivesByCode: ReadonlyMap<string, readonly number[]>,
  trainers: number,
  { minPositives }: Pick<TrainingSettings, 'minPositives'>,
): Labels {
  const indexes = new Map<string, number>();
  const labelSets: (readonly number[])[] = [];
  const industries: LabelledIndustry[] = [];
  const untrained: UntrainedIndustry[] = [];
  for (const industry of all) {
    const numbers = positivesByCode.get(industry.code) ?? [];
    const positives = numbers.length;
    // Cross-validation needs negatives in its folds as much as positives.
    const lacking =
      positives < minPositives ? 'positive' : trainers - positives < minPositives ? 'negative' : null;
    if (lacking) {
      untrained.push({ ...industry, positives, reason: `fewer than ${minPositives} ${lacking} rules` });
      continue;
    }
    const key = numbers.join();
    if (!indexes.has(key)) indexes.set(key, labelSets.push(numbers) - 1);
    industries.push({ ...industry, positives, labelSet: indexes.get(key)! });
  }
  return { trainers, labelSets, industries, untrained };
}

/** Returns the label sets that a level's industries use, both as indexes and as the outputs of a forest. */
export function outputsAt(
  { industries, untrained, labelSets }: Labels,
  level: number,
): { indexes: number[]; outputs: Pick<ForestTask, 'labelSets' | 'multiplicities' | 'families'> } {
  const parents = new Map([...industries, ...untrained].map(({ code, parent }) => [code, parent]));
  const uses = new Map<number, number>();
  const families = new Map<string, number[]>();
  for (const { labelSet, parent } of industries.filter((industry) => industry.level === level)) {
    // An output that several industries share joins only the first one's families, so that families stay nested.
    for (let code = parent; code !== null && !uses.has(labelSet); code = parents.get(code) ?? null)
      families.set(code, [...(families.get(code) ?? []), uses.size]);
    uses.set(labelSet, (uses.get(labelSet) ?? 0) + 1);
  }
  const indexes = [...uses.keys()];
  return {
    indexes,
    outputs: {
      labelSets: indexes.map((index) => labelSets[index]!),
      multiplicities: [...uses.values()],
      families: [...families.values()],
    },
  };
}
