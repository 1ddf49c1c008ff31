export { readRules } from './read-rules.js';
export type { Rule } from './rule.js';
