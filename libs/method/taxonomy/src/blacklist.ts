import { linesOfList } from '@regdata/formats';

/**
 * NAICS titles that rules use in their everyday sense. The guide names only "Information"; the others are
 * model-labelled, from how often they occur in real rules that are about something else.
 */
export const EVERYDAY_NAMES: readonly string[] = [
  'Accommodation',
  'Construction',
  'Courts',
  'Information',
  'National Security',
  'Postal Service',
  'Printing',
];

export const parseBlacklist = linesOfList;
