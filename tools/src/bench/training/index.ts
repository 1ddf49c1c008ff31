import type { Benchmark } from '../benchmark.js';
import { besideLiblinear } from './beside-liblinear.js';
import { atGuideSize } from './guide-size.js';
import { shortcuts } from './shortcuts.js';

export const TRAINING_TRIALS: Record<string, Benchmark> = {
  peer: besideLiblinear,
  shortcuts,
  guide: atGuideSize,
};

export const training: Benchmark = async (setting) => {
  const results = [];
  for (const [name, trial] of Object.entries(TRAINING_TRIALS))
    if (name === (setting.trial ?? name)) results.push(...(await trial(setting)));
  return results;
};
