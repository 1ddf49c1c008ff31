import type { Configuration, Fit, IndustryScores, LevelSummary, TrainingSettings } from '@regdata/domain';
import { pooledCalibration, spreadOf } from '../evaluation/metrics.js';
import { type FoldScore, chooseConfiguration, summariseFolds } from '../evaluation/selection.js';
import type { ScorePath } from './jobs.js';
import { type LabelledIndustry, type Labels, outputsAt } from './label-sets.js';
import { MIN_FOREST_FOLDS, MIN_TRAINERS_TO_JUDGE_EARLY, canForestWin, lastUsefulC } from './shortcuts.js';
import { EFFORTS, type Stages, inGroups } from './stages.js';

export interface Tuning {
  readonly levels: LevelSummary[];
  /** Each industry's scores under the configuration chosen for its level, in the order of the industries. */
  readonly scores: IndustryScores[];
}

/** Tunes and compares the models at each level, on folds that all levels share. */
export function* crossValidate(labels: Labels, settings: TrainingSettings): Stages<Tuning> {
  const { estimators, treeCounts, folds } = settings;
  const board = new Scoreboard(labels, settings);
  const levels = [...new Set(labels.industries.map(({ level }) => level))].sort((a, b) => a - b);
  const groups = estimators.includes('logit') ? inGroups(labels.labelSets.keys(), labels) : [];
  const forestsOf = (some: readonly number[], counts: readonly number[]): Fit[] =>
    estimators.includes('forest')
      ? some.map((level) => ({ job: 'scoreForests', level, treeCounts: counts }))
      : [];

  const lastEffort = EFFORTS.tight * groups.length || EFFORTS.forest * levels.length;

  const hopefulLevels = (): number[] => levels.filter((level) => canForestWin(board.candidatesAt(level)));

  function* overFolds(name: string, fitsFor: (fold: number) => readonly Fit[]): Stages<void> {
    for (let fold = 0; fold < folds; fold++) {
      const fits = fitsFor(fold);
      if (fits.length === 0) return;
      const effort = fits.some(({ job }) => job === 'scoreLogits') ? EFFORTS.loose : EFFORTS.forest;
      const effortAfter = (folds - fold - 1) * fits.length * effort + lastEffort;
      const results = yield {
        name: `${name}, fold ${fold + 1} of ${folds}`,
        fold,
        fits,
        effort,
        effortAfter,
      };
      fits.forEach((fit, at) => board.record(fold, fit, results[at] as ScorePath[]));
    }
  }

  const firstCounts = groups.length > 0 ? treeCounts.slice(0, 1) : treeCounts;
  const judgesEarly = groups.length > 0 && labels.trainers >= MIN_TRAINERS_TO_JUDGE_EARLY;
  let forestLevels = levels;
  let pathEnd: { c?: number } = {};
  yield* overFolds('Validating', (fold) => {
    if (judgesEarly && fold === 1) {
      const c = lastUsefulC(levels.map((level) => board.candidatesAt(level)));
      if (c < settings.cValues.at(-1)!) pathEnd = { c };
    }
    if (judgesEarly && fold === MIN_FOREST_FOLDS) forestLevels = hopefulLevels();
    const logits = groups.map((labelSets): Fit => ({ job: 'scoreLogits', labelSets, ...pathEnd }));
    // Forests take longest, so they go first.
    return [...forestsOf(forestLevels.toReversed(), firstCounts), ...logits];
  });
  if (firstCounts.length < treeCounts.length) {
    const hopeful = hopefulLevels().filter((level) => forestLevels.includes(level));
    yield* overFolds('Growing forests', () => forestsOf(hopeful.toReversed(), treeCounts));
  }

  const summaries = levels.map((level) => board.summaryOf(level));
  const chosenAt = new Map(summaries.map(({ level, chosen }) => [level, chosen]));
  return {
    levels: summaries,
    scores: labels.industries.map((industry) =>
      summariseFolds(board.scoresOf(industry, chosenAt.get(industry.level)!)),
    ),
  };
}

/** The scores so far. A logit serves every level, while each level has its own forest. */
class Scoreboard {
  /** For each fold, the score paths. The key is the label set for a logit, and the level and label set for a forest. */
  private readonly paths: Map<string, ScorePath>[];
  /** The forest sizes that have been scored at each level. */
  private readonly treeCounts = new Map<number, readonly number[]>();
  /** The largest C that is a candidate. Larger values were not fitted on every fold. */
  private lastC = Infinity;

  constructor(
    private readonly labels: Labels,
    private readonly settings: TrainingSettings,
  ) {
    this.paths = Array.from({ length: settings.folds }, () => new Map<string, ScorePath>());
  }

  record(fold: number, fit: Fit, paths: readonly ScorePath[]): void {
    if (fit.job === 'scoreForests') this.treeCounts.set(fit.level, fit.treeCounts);
    if (fit.job === 'scoreLogits') this.lastC = fit.c ?? Infinity;
    const keys =
      'level' in fit
        ? outputsAt(this.labels, fit.level).indexes.map((labelSet) => `${fit.level} ${labelSet}`)
        : fit.labelSets.map(String);
    keys.forEach((key, at) => this.paths[fold]!.set(key, paths[at]!));
  }

  scoresOf(
    { level, labelSet }: LabelledIndustry,
    { kind, parameter }: Configuration,
    folds = this.paths,
  ): FoldScore[] {
    const key = kind === 'logit' ? String(labelSet) : `${level} ${labelSet}`;
    const place = this.parametersOf(kind, level).indexOf(parameter);
    return folds.flatMap((fold) => fold.get(key)?.[place] ?? []);
  }

  candidatesAt(level: number): LevelSummary['candidates'] {
    const industries = this.industriesAt(level);
    const configurations = this.settings.estimators.flatMap((kind) =>
      this.parametersOf(kind, level).map((parameter) => ({ kind, parameter })),
    );
    return configurations.map((configuration) => {
      const means = this.paths
        .map((fold) => industries.flatMap((industry) => this.scoresOf(industry, configuration, [fold])))
        .filter((scores) => scores.length > 0)
        .map((scores) => spreadOf(scores.map(({ metrics }) => metrics.f1)).mean);
      return { ...configuration, f1: spreadOf(means) };
    });
  }

  summaryOf(level: number): LevelSummary {
    const candidates = this.candidatesAt(level);
    const chosen = chooseConfiguration(candidates);
    const scores = this.industriesAt(level).flatMap((industry) => this.scoresOf(industry, chosen));
    return {
      level,
      chosen,
      candidates,
      calibration: pooledCalibration(scores.map((score) => score.calibration)),
    };
  }

  private industriesAt(level: number): LabelledIndustry[] {
    return this.labels.industries.filter((industry) => industry.level === level);
  }

  private parametersOf(kind: Configuration['kind'], level: number): readonly number[] {
    return kind === 'logit'
      ? this.settings.cValues.filter((c) => c <= this.lastC)
      : this.treeCounts.get(level)!;
  }
}
