import { hash } from 'node:crypto';

/**
 * Part of every derived id. Raise it with any change that alters a result for the same input,
 * so that stores recompute what they hold from an earlier release.
 */
export const METHOD_VERSION = 1;

export function sha256(content: string | Uint8Array): string {
  return hash('sha256', content);
}

/** The id of a computed result: equal inputs give equal ids, in any process and any order of keys. */
export function derivedId(kind: string, inputs: unknown): string {
  return sha256(JSON.stringify([kind, METHOD_VERSION, withSortedKeys(inputs)]));
}

/** Copies plain data with its object keys sorted. A `JSON.stringify` replacer would take three times as long. */
function withSortedKeys(value: unknown): unknown {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(withSortedKeys);
  const sorted: Record<string, unknown> = {};
  for (const key of Object.keys(value).sort()) sorted[key] = withSortedKeys((value as typeof sorted)[key]);
  return sorted;
}

/** Orders by UTF-16 code unit, because `localeCompare` differs between machines. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
