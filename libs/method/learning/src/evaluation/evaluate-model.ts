import { type Industry, InputError, type LevelEvaluation, type ModelSummary } from '@regdata/domain';
import {
  type RankedIndustry,
  type ScoredText,
  THRESHOLD,
  evaluateLevel,
  rankIndustries,
} from './labelled-texts.js';

/**
 * The NAICS sector for public administration. An agency's own affairs belong to it, so unless a label names the sector,
 * a score there counts neither as right nor as a false alarm.
 */
const PUBLIC_ADMINISTRATION = '92';

export interface LabelledScores {
  readonly name: string;
  /** Industry codes, or industry names in upper or lower case. */
  readonly labels: readonly string[];
  /** In the order of the model's industries. */
  readonly probabilities: ArrayLike<number>;
}

export interface Miss {
  readonly name: string;
  readonly labels: readonly string[];
  readonly top: RankedIndustry | null;
  /** The highest score of a right industry. */
  readonly bestRight: number;
}

export interface ModelEvaluation {
  readonly texts: number;
  readonly unlabelled: number;
  /** The labels that are not in the model's list of industries. A text with only such labels counts as missed. */
  readonly unknownLabels: readonly string[];
  readonly ignoredSector: string | null;
  readonly levels: readonly LevelEvaluation[];
  /** The misses at the finest level that was evaluated, the worst first. */
  readonly misses: readonly Miss[];
}

/** Compares a model's scores with labels. A label makes its industry, its ancestors and its descendants right. */
export function evaluateModel(
  summary: ModelSummary,
  given: readonly LabelledScores[],
  options: { readonly level?: number; readonly misses: number },
): ModelEvaluation {
  const list = [...summary.industries, ...summary.untrained];
  const labels = [...new Set(given.flatMap((text) => text.labels))];
  const named = new Map(labels.map((label) => [label, industriesNamed(label, list)]));
  const unknownLabels = labels.filter((label) => named.get(label)!.length === 0).sort();
  if (labels.length > 0 && unknownLabels.length === labels.length)
    throw new InputError(
      `none of its labels, such as ${JSON.stringify(labels[0])}, is a code or name of one of the model's industries or categories`,
    );

  const relatives = relativesIn(list);
  const rightFor = new Map(
    labels.map((label) => {
      const own = named.get(label)!.flatMap(({ code }) => relatives(code));
      return [label, own.length > 0 ? own : [label, ...knownAncestors(label, list)]];
    }),
  );
  const texts = given.map((text) => ({
    ...text,
    right: new Set(text.labels.flatMap((label) => rightFor.get(label)!)),
    isHousekeeping: text.labels.length === 0,
  }));

  const isIgnored = !summary.isCustom && !texts.some(({ right }) => right.has(PUBLIC_ADMINISTRATION));
  // An ignored industry is moved to level 0. That level does not exist, so the industry is never ranked.
  const industries = summary.industries.map((industry) =>
    isIgnored && industry.code.startsWith(PUBLIC_ADMINISTRATION) ? { ...industry, level: 0 } : industry,
  );
  const levels = levelsToJudge(list, [...named.values()], options.level);
  return {
    texts: texts.length,
    unlabelled: texts.filter(({ isHousekeeping }) => isHousekeeping).length,
    unknownLabels,
    ignoredSector: isIgnored ? PUBLIC_ADMINISTRATION : null,
    levels: levels.map((level) => evaluateLevel(industries, texts, level)),
    misses: missesOf(industries, texts, levels.at(-1)!).slice(0, options.misses),
  };
}

function industriesNamed(label: string, list: readonly Industry[]): Industry[] {
  const fold = (text: string): string => text.normalize('NFKC').toLowerCase();
  const exact = list.filter(({ code }) => code === label);
  return exact.length > 0
    ? exact
    : list.filter(({ code, name }) => [code, name].map(fold).includes(fold(label)));
}

/** Returns a function that lists a code together with its ancestors and descendants. */
function relativesIn(list: readonly Industry[]): (code: string) => string[] {
  const parents = new Map(list.map(({ code, parent }) => [code, parent]));
  const pathOf = (code: string | null): string[] =>
    code === null ? [] : [code, ...pathOf(parents.get(code) ?? null)];
  const paths = list.map(({ code }) => pathOf(code));
  return (code) => [...pathOf(code), ...paths.flatMap((path) => (path.includes(code) ? path[0]! : []))];
}

/**
 * Finds the listed ancestors of an unknown NAICS code by prefix. A code from another NAICS vintage usually still
 * belongs to a group that the list has.
 */
function knownAncestors(label: string, list: readonly Industry[]): string[] {
  if (!/^\d{3,6}$/.test(label)) return [];
  return list.flatMap(({ code, parent }) => (label.startsWith(code) ? [code, parent ?? code] : []));
}

/**
 * Chooses the levels to evaluate, down to that of the finest label. Below that level, every descendant of a label would
 * count as right, and the figures would flatter the model.
 */
function levelsToJudge(
  list: readonly Industry[],
  labels: readonly Industry[][],
  asked: number | undefined,
): number[] {
  const all = [...new Set(list.map(({ level }) => level))].sort((a, b) => a - b);
  const depths = labels.flatMap((named) =>
    named.length > 0 ? Math.min(...named.map(({ level }) => level)) : [],
  );
  const finest = depths.length > 0 ? Math.max(...depths) : Infinity;
  if (asked === undefined) return all.filter((level) => level <= finest);
  if (!all.includes(asked))
    throw new InputError(`the model has no class of level ${asked}; its levels are ${all.join(', ')}`);
  if (asked > finest)
    throw new InputError(
      `its finest label is of level ${finest}, so level ${asked} cannot be evaluated; choose a coarser level or give finer labels`,
    );
  return [asked];
}

/**
 * Lists the texts that the model got wrong, ordered by how far the top score is above the best right score. Texts whose
 * top industry is right, but scored too low to pass the threshold, come last.
 */
function missesOf(
  industries: readonly Industry[],
  texts: readonly (ScoredText & LabelledScores)[],
  level: number,
): Miss[] {
  return texts
    .flatMap(({ name, labels, right, probabilities }) => {
      const ranked = rankIndustries(industries, probabilities, level);
      const top = ranked[0] ?? null;
      const bestRight = ranked.find(({ code }) => right.has(code))?.probability ?? 0;
      const isNamed = top !== null && top.probability > THRESHOLD;
      const isFine = labels.length === 0 ? !isNamed : isNamed && right.has(top.code);
      return isFine ? [] : { name, labels, top, bestRight };
    })
    .sort((a, b) => gapOf(b) - gapOf(a) || a.bestRight - b.bestRight);
}

function gapOf({ top, bestRight }: Miss): number {
  return (top?.probability ?? 0) - bestRight;
}
