/** Held-out predictions that fell in one tenth of the range of probability. */
export interface CalibrationBin {
  readonly predictions: number;
  readonly probabilitySum: number;
  readonly positives: number;
}

/** A proportion, kept as numerator and denominator so that a reader can see the sample size. */
export interface Ratio {
  readonly count: number;
  readonly of: number;
}

/** How a model's scores at one level compare with labelled texts. */
export interface LevelEvaluation {
  readonly level: number;
  /** Of the texts labelled with an industry, the share whose highest-scoring industry is correct. */
  readonly top1: Ratio;
  /** Of the texts labelled with an industry, the share with a correct industry among their three highest scores. */
  readonly top3: Ratio;
  /** Of all scores above 0.5, the share that are for a correct industry. */
  readonly precision: Ratio;
  /** Of the texts labelled with an industry, the share with a correct industry scored above 0.5. */
  readonly recall: Ratio;
  /** False alarms: of the housekeeping texts, which concern no industry, the share with any score above 0.5. */
  readonly alarms: Ratio;
  readonly calibration: readonly CalibrationBin[];
}
