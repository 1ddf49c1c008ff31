import { sectionLabel } from '../outline.js';

/** A key for a section number that is the same whether the number comes from a contents list or from a heading. */
export function sectionKey(number: string): string {
  return (sectionLabel(number) ?? number).toLowerCase();
}

/** Lists the first few names and counts the rest, as in "1.1, 1.2, 1.3, 1.4, 1.5 and 14 more". */
export function someOf(names: readonly string[]): string {
  const MAX_NAMED = 5;
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  return names.slice(0, MAX_NAMED).join(', ') + more;
}
