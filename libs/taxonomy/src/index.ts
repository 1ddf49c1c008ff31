export { EVERYDAY_NAMES, parseBlacklist } from './blacklist.js';
export { type MatchedRule, nameUses, positivesByIndustry, selectTrainers } from './labels.js';
export { NameMatcher } from './name-matcher.js';
export { parseNaicsList } from './naics-list.js';
export { packagedNaics } from './packaged-naics.js';
