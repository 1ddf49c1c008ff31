import { sectionLabel } from '../outline.js';

/** Equal for a section's number as a contents list prints it, and as its heading does. */
export function sectionKey(number: string): string {
  return (sectionLabel(number) ?? number).toLowerCase();
}

/** Such as "1.1, 1.2 and 14 more". */
export function someOf(names: readonly string[]): string {
  const MAX_NAMED = 5;
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  return names.slice(0, MAX_NAMED).join(', ') + more;
}
