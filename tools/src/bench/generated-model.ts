import {
  DEFAULT_TRAINING_SETTINGS,
  type Industry,
  type GuideSummary,
  NAICS_LEVELS,
  byMetric,
} from '@regdata/domain';

export function randomFrom(hexadecimal: string): () => number {
  let state = parseInt(hexadecimal, 16);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** A summary for a generated model, in which every fourth industry passes the filter. */
export function modelSummary(industries: readonly Industry[], trainers: number): GuideSummary {
  const spread = { mean: 0.5, deviation: 0 };
  const scores = {
    folds: 5,
    raw: byMetric(() => spread),
    normalised: byMetric(() => spread),
    maskedF1: spread,
  };
  return {
    settings: { ...DEFAULT_TRAINING_SETTINGS, blacklist: [] },
    vintage: null,
    trainingSetChecksum: 'generated',
    labelling: { read: 0, duplicates: 0, excludedAgencies: 0, unmatched: 0, tooManyNames: 0, trainers },
    names: [],
    bigrams: 0,
    levels: NAICS_LEVELS.map((level) => ({
      level,
      chosen: { kind: 'logit', parameter: 1 },
      candidates: [{ kind: 'logit', parameter: 1, f1: spread }],
      calibration: [],
    })),
    industries: industries.map((industry, at) => ({
      ...industry,
      positives: 5,
      scores: { ...scores, passesFilter: at % 4 === 0 },
    })),
    untrained: [],
  };
}
