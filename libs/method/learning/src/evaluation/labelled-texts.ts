import type { CalibrationBin, Industry, LevelEvaluation, Ratio } from '@regdata/domain';
import { calibrationOf, pooledCalibration } from './metrics.js';

/** The model predicts an industry when the industry's score is above this threshold. */
export const THRESHOLD = 0.5;

/** A text's labels beside a model's scores for it. */
export interface ScoredText {
  /** The right codes, at every level to be evaluated. A code that the model lacks counts as a miss. */
  readonly right: ReadonlySet<string>;
  /** True for a text about an agency's own affairs. It has no right codes, so any prediction is a false alarm. */
  readonly isHousekeeping: boolean;
  /** In the order of the model's industries. */
  readonly probabilities: ArrayLike<number>;
}

export interface RankedIndustry {
  readonly code: string;
  readonly probability: number;
}

/** Ranks the industries of one level for a text, the most probable first. Those with probability 0 are left out. */
export function rankIndustries(
  industries: readonly Industry[],
  probabilities: ArrayLike<number>,
  level: number,
): RankedIndustry[] {
  return industries
    .flatMap(({ code, level: own }, at) =>
      own === level && probabilities[at]! > 0 ? { code, probability: probabilities[at]! } : [],
    )
    .sort((a, b) => b.probability - a.probability);
}

export function evaluateLevel(
  industries: readonly Industry[],
  texts: readonly ScoredText[],
  level: number,
): LevelEvaluation {
  const places = industries.flatMap((industry, at) => (industry.level === level ? at : []));
  const judged = texts.map(({ right, isHousekeeping, probabilities }) => {
    const ranked = rankIndustries(industries, probabilities, level);
    const named = ranked.filter(({ probability }) => probability > THRESHOLD);
    const rank = ranked.findIndex(({ code }) => right.has(code));
    const bins: CalibrationBin[] = calibrationOf(
      Uint8Array.from(places, (at) => Number(right.has(industries[at]!.code))),
      Float64Array.from(places, (at) => probabilities[at]!),
    );
    return {
      hasIndustry: right.size > 0,
      isHousekeeping,
      rank: rank < 0 ? Infinity : rank,
      named: named.length,
      hits: named.filter(({ code }) => right.has(code)).length,
      bins,
    };
  });
  type Judged = (typeof judged)[number];
  const share = (among: readonly Judged[], holds: (text: Judged) => boolean): Ratio => ({
    count: among.filter(holds).length,
    of: among.length,
  });
  const total = (field: 'named' | 'hits'): number => judged.reduce((sum, text) => sum + text[field], 0);
  const withIndustry = judged.filter(({ hasIndustry }) => hasIndustry);
  return {
    level,
    top1: share(withIndustry, ({ rank }) => rank < 1),
    top3: share(withIndustry, ({ rank }) => rank < 3),
    precision: { count: total('hits'), of: total('named') },
    recall: share(withIndustry, ({ hits }) => hits > 0),
    alarms: share(
      judged.filter(({ isHousekeeping }) => isHousekeeping),
      ({ named }) => named > 0,
    ),
    calibration: pooledCalibration(judged.map(({ bins }) => bins)),
  };
}
