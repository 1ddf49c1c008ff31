import type { TrainedIndustry } from './model.js';

/**
 * The industries that can be trained, and the distinct sets of positives among them. An only child has the
 * labels of its parent, and a matched name gives all its descendants the same ones, so many share a fit.
 */
export function distinctLabelSets(
  codes: readonly string[],
  positivesByCode: ReadonlyMap<string, readonly number[]>,
  { trainers, minPositives }: { trainers: number; minPositives: number },
): { industries: TrainedIndustry[]; labelSets: (readonly number[])[] } {
  const indexes = new Map<string, number>();
  const labelSets: (readonly number[])[] = [];
  const industries = codes.flatMap((code) => {
    const positives = positivesByCode.get(code) ?? [];
    if (positives.length < minPositives || positives.length === trainers) return [];
    const key = positives.join();
    if (!indexes.has(key)) indexes.set(key, labelSets.push(positives) - 1);
    return [{ code, positives: positives.length, estimator: indexes.get(key)! }];
  });
  return { industries, labelSets };
}

export function labelsOf(positives: readonly number[], documents: number): Uint8Array {
  const labels = new Uint8Array(documents);
  for (const document of positives) labels[document] = 1;
  return labels;
}
