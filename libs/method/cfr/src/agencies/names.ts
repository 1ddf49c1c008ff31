const FILLER = new Set(['the', 'of', 'and', 'for', 'on', 'us', 'inc']);

/** The words that matter in an agency's name, without asides in brackets. */
export function significantWords(name: string): string[] {
  const plain = name
    .toLowerCase()
    .replace(/\([^)]*\)/g, ' ')
    .replace(/['’]/g, '')
    .replace(/\bu\.\s?s\.|\bunited states\b/g, ' ');
  return (plain.match(/[a-z\d]+/g) ?? []).filter((word) => !FILLER.has(word));
}

/**
 * A key for comparing agency names. It is equal for "Bureau of the Census" and "Census Bureau", and for "U.S. Coast
 * Guard" and "Coast Guard".
 */
export function nameKey(name: string): string {
  return significantWords(name)
    .filter((word) => word !== 'office')
    .sort()
    .join(' ');
}
