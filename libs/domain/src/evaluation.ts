/** Held-out predictions that fell in one tenth of the range of probability. */
export interface CalibrationBin {
  readonly predictions: number;
  readonly probabilitySum: number;
  readonly positives: number;
}

/** A share, kept as its two counts so that a reader sees how much stands behind it. */
export interface Ratio {
  readonly count: number;
  readonly of: number;
}

/** How a model's scores at one level compare with labelled texts. */
export interface LevelEvaluation {
  readonly level: number;
  /** Of the texts with an industry, those whose highest score is right. */
  readonly top1: Ratio;
  /** Of the same, those with a right one among their three highest. */
  readonly top3: Ratio;
  /** Of all scores above 0.5, those that are right. */
  readonly precision: Ratio;
  /** Of the texts with an industry, those with a right one above 0.5. */
  readonly recall: Ratio;
  /** Of the housekeeping texts, those with any score above 0.5. */
  readonly alarms: Ratio;
  readonly calibration: readonly CalibrationBin[];
}
