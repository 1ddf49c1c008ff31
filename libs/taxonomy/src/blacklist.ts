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

/** One name a line. Blank lines and lines that start with `#` are passed over. */
export function parseBlacklist(text: string): string[] {
  return text
    .split(/[\r\n]+/)
    .map((line) => line.trim().replace(/^"(.*)"$/, '$1'))
    .filter((line) => line !== '' && !line.startsWith('#'));
}
