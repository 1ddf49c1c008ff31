import {
  type Industry,
  type LabellingTally,
  type NameUse,
  type Taxonomy,
  compareText,
} from '@regdata/domain';
import { citationKey, nameKey } from './name-matcher.js';

/** Agencies whose rules are not trainers. They publish rules that define industries without restricting them. */
const EXCLUDED_AGENCIES = /small\s+business\s+administration|office\s+of\s+personnel\s+management/i;
const OUTLIER_DEVIATIONS = 2.5;

export interface MatchedRule {
  readonly documentNumber: string | null;
  readonly agencies: readonly string[];
  readonly format: 'xml' | 'text';
  /** SHA-256 of its text. */
  readonly textId: string;
  readonly names: readonly string[];
}

/** Chooses the guide's trainers from all rules, in an order that does not depend on how they were supplied. */
export function selectTrainers<Rule extends MatchedRule>(
  rules: readonly Rule[],
): { trainers: Rule[]; tally: LabellingTally } {
  const distinct = withoutDuplicates(rules);
  const eligible = distinct.filter(
    ({ agencies }) => !agencies.some((agency) => EXCLUDED_AGENCIES.test(agency)),
  );
  const matched = eligible.filter(({ names }) => names.length > 0);
  const mean = matched.reduce((sum, { names }) => sum + names.length, 0) / matched.length;
  const variance = matched.reduce((sum, { names }) => sum + (names.length - mean) ** 2, 0) / matched.length;
  const trainers = matched.filter(
    ({ names }) => names.length <= mean + OUTLIER_DEVIATIONS * Math.sqrt(variance),
  );
  return {
    trainers,
    tally: {
      read: rules.length,
      duplicates: rules.length - distinct.length,
      excludedAgencies: distinct.length - eligible.length,
      unmatched: eligible.length - matched.length,
      tooManyNames: matched.length - trainers.length,
      trainers: trainers.length,
    },
  };
}

/**
 * Keeps all documents that came with their labels. Two files with the same text become one, with the labels of both.
 */
export function keepTrainers<Rule extends MatchedRule>(
  documents: readonly Rule[],
): { trainers: Rule[]; tally: LabellingTally } {
  const names = new Map<string, string[]>();
  for (const { textId, names: own } of documents) names.set(textId, [...(names.get(textId) ?? []), ...own]);
  const trainers = withoutDuplicates(documents).map((each) => ({
    ...each,
    names: [...new Set(names.get(each.textId))].sort(),
  }));
  const [read, kept] = [documents.length, trainers.length];
  return {
    trainers,
    tally: {
      read,
      duplicates: read - kept,
      excludedAgencies: 0,
      unmatched: 0,
      tooManyNames: 0,
      trainers: kept,
    },
  };
}

/** The key that represents a user-given label in a trainer's `names`. */
export function labelKey(code: string): string {
  return `Label ${code}`;
}

/** Keeps one copy of each rule. It prefers the XML copy, because XML is the guide's source. */
function withoutDuplicates<Rule extends MatchedRule>(rules: readonly Rule[]): Rule[] {
  const identity = (rule: Rule): string => rule.documentNumber ?? rule.textId;
  return rules
    .toSorted(
      (a, b) =>
        compareText(identity(a), identity(b)) ||
        compareText(b.format, a.format) ||
        compareText(a.textId, b.textId),
    )
    .filter((rule, at, sorted) => at === 0 || identity(rule) !== identity(sorted[at - 1]!));
}

/**
 * The positive trainers of each industry that has any, as ascending indexes. A name labels its industry,
 * that industry's ancestors and its descendants, but not its siblings.
 */
export function positivesByIndustry(
  trainers: readonly Pick<MatchedRule, 'names'>[],
  taxonomy: Taxonomy,
): Map<string, number[]> {
  const labelled = codesLabelledByName(taxonomy);
  const positives = new Map<string, number[]>();
  trainers.forEach(({ names }, trainer) => {
    for (const code of new Set(names.flatMap((name) => labelled.get(name) ?? [])))
      append(positives, code, trainer);
  });
  return positives;
}

function codesLabelledByName({ industries }: Taxonomy): Map<string, string[]> {
  const byCode = new Map(industries.map((industry) => [industry.code, industry]));
  const labelled = new Map<string, string[]>();
  for (const industry of industries) {
    for (const key of keysOf(industry)) append(labelled, key, industry.code);
    for (let above = byCode.get(industry.parent ?? ''); above; above = byCode.get(above.parent ?? '')) {
      for (const key of keysOf(industry)) append(labelled, key, above.code);
      for (const key of keysOf(above)) append(labelled, key, industry.code);
    }
  }
  return labelled;
}

/** The names that produced labels, the most used first, so that a noisy one stands out. */
export function nameUses(trainers: readonly Pick<MatchedRule, 'names'>[], taxonomy: Taxonomy): NameUse[] {
  const bearers = new Map<string, string[]>();
  for (const industry of taxonomy.industries)
    for (const key of keysOf(industry)) append(bearers, key, industry.code);
  const counts = new Map<string, number>();
  for (const name of trainers.flatMap(({ names }) => names)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts]
    .map(([name, count]) => ({ name, codes: bearers.get(name) ?? [], trainers: count }))
    .sort((a, b) => b.trainers - a.trainers || compareText(a.name, b.name));
}

function keysOf({ name, code }: Industry): string[] {
  return [nameKey(name), citationKey(code), labelKey(code)];
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
