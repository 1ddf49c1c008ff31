import type { EstimatorKind, LevelSummary } from '@regdata/domain';

// These rules leave out of cross-validation the configurations that cannot win.

type Candidates = LevelSummary['candidates'];

/** A forest whose F1 is this far behind its level's logit is abandoned, because more trees would not close the gap. */
const HOPELESS_GAP = 0.15;
/** A smaller gain in F1 is ignored, because it is within the standard deviation across folds. */
const NEGLIGIBLE_GAIN = 0.002;
/**
 * The fewest trainers for which candidates are dropped early. With fewer, one fold is too noisy to predict the others,
 * and the whole grid is cheap anyway.
 */
export const MIN_TRAINERS_TO_JUDGE_EARLY = 5000;
/** Even a hopeless forest is scored on this many folds, so that the report can give it a deviation. */
export const MIN_FOREST_FOLDS = 2;

function topF1(candidates: Candidates, kind?: EstimatorKind): number {
  return Math.max(...candidates.filter((each) => !kind || each.kind === kind).map(({ f1 }) => f1.mean));
}

export function canForestWin(candidates: Candidates): boolean {
  return topF1(candidates) - topF1(candidates, 'forest') < HOPELESS_GAP;
}

/**
 * The largest C that is still worth fitting: beyond it, no level's F1 gains more than a negligible amount. The simplest
 * configuration near the top is chosen, so a larger C could not win. A level with no scores yet keeps the whole path.
 */
export function lastUsefulC(candidatesByLevel: readonly Candidates[]): number {
  return Math.max(
    ...candidatesByLevel.map((candidates) => {
      const enough = topF1(candidates, 'logit') - NEGLIGIBLE_GAIN;
      return candidates.find(({ kind, f1 }) => kind === 'logit' && f1.mean >= enough)?.parameter ?? Infinity;
    }),
  );
}
