import type { Contest } from '../contest.js';
import { besideLiblinear } from './beside-liblinear.js';
import { atGuideSize } from './guide-size.js';
import { shortcuts } from './shortcuts.js';

export const TRAINING_TRIALS: Record<string, Contest> = {
  peer: besideLiblinear,
  shortcuts,
  guide: atGuideSize,
};

export const training: Contest = async (setting) => {
  const results = [];
  for (const [name, trial] of Object.entries(TRAINING_TRIALS))
    if (name === (setting.trial ?? name)) results.push(...(await trial(setting)));
  return results;
};
