/** QuantGov's list of conditionals. QuantGov matches them in lower case only, so not at the start of a sentence. */
export const CONDITIONALS: readonly string[] = [
  'if',
  'but',
  'except',
  'provided',
  'when',
  'where',
  'whenever',
  'unless',
  'notwithstanding',
  'in the event',
  'in no event',
];
