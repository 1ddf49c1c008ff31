/** A row of the RegData 3.0 User's Guide's tables 2 and 3: median scores, in the order of `METRICS`. */
export interface GuideRow {
  readonly level: number;
  readonly industries: number;
  readonly normalised: readonly number[];
  readonly raw: readonly number[];
}

/** From McLaughlin, Sherouse and others, Mercatus Center. */
export const GUIDE_SCORES: readonly GuideRow[] = [
  {
    level: 2,
    industries: 15,
    normalised: [0.729, 0.829, 0.369, 0.534, 0.946, 0.679],
    raw: [0.746, 0.831, 0.684, 0.992, 0.973, 0.84],
  },
  {
    level: 3,
    industries: 54,
    normalised: [0.739, 0.833, 0.355, 0.534, 0.951, 0.676],
    raw: [0.742, 0.837, 0.677, 0.996, 0.976, 0.838],
  },
  {
    level: 4,
    industries: 127,
    normalised: [0.8, 0.9, 0.508, 0.641, 0.973, 0.753],
    raw: [0.804, 0.901, 0.754, 0.997, 0.987, 0.877],
  },
  {
    level: 5,
    industries: 289,
    normalised: [0.739, 0.862, 0.333, 0.556, 0.955, 0.667],
    raw: [0.742, 0.864, 0.667, 0.998, 0.977, 0.833],
  },
  {
    level: 6,
    industries: 490,
    normalised: [0.782, 0.887, 0.467, 0.607, 0.969, 0.732],
    raw: [0.784, 0.89, 0.733, 0.997, 0.984, 0.866],
  },
];

export const GUIDE_RULES = 106_966;
