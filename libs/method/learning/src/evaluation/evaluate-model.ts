import { type Industry, InputError, type LevelEvaluation, type ModelSummary } from '@regdata/domain';
import {
  type RankedIndustry,
  type ScoredText,
  THRESHOLD,
  evaluateLevel,
  rankIndustries,
} from './labelled-texts.js';

/** An agency's own affairs are public administration, so a score there is neither right nor an alarm. */
const PUBLIC_ADMINISTRATION = '92';

export interface LabelledScores {
  readonly name: string;
  /** Codes, or names in any case. */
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
  /** Those that are not in the model's list. A text that has no other counts as missed. */
  readonly unknownLabels: readonly string[];
  readonly ignoredSector: string | null;
  readonly levels: readonly LevelEvaluation[];
  /** At the last of the levels, the worst first. */
  readonly misses: readonly Miss[];
}

/** Compares any model's scores with labels. A label makes its industry right, and those above and below it. */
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
      `none of its labels, such as ${JSON.stringify(labels[0])}, is a code or name in the model's list`,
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
  // No level is numbered 0, so an industry that is moved there is never ranked.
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

/** Gives a code with its ancestors and descendants. */
function relativesIn(list: readonly Industry[]): (code: string) => string[] {
  const parents = new Map(list.map(({ code, parent }) => [code, parent]));
  const pathOf = (code: string | null): string[] =>
    code === null ? [] : [code, ...pathOf(parents.get(code) ?? null)];
  const paths = list.map(({ code }) => pathOf(code));
  return (code) => [...pathOf(code), ...paths.flatMap((path) => (path.includes(code) ? path[0]! : []))];
}

/** A NAICS code of another vintage mostly still lies in a group that the list has. */
function knownAncestors(label: string, list: readonly Industry[]): string[] {
  if (!/^\d{3,6}$/.test(label)) return [];
  return list.flatMap(({ code, parent }) => (label.startsWith(code) ? [code, parent ?? code] : []));
}

/** Below the finest label every descendant would be right, and the figures would flatter the model. */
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
  if (!all.includes(asked)) throw new InputError(`the model has no class of level ${asked}`);
  if (asked > finest)
    throw new InputError(`its finest label is of level ${finest}, so it cannot judge level ${asked}`);
  return [asked];
}

/** A miss is as bad as the top wrong score is above the best right one. A right but timid answer comes after those. */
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
