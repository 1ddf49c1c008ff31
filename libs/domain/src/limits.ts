/**
 * What we refuse to read. Each is well above any real file, and below what would exhaust memory or a thread's
 * stack. docs/inputs.md states them.
 */
export const LIMITS = {
  /** A scanned volume can be several hundred MB. */
  fileBytes: 2_000_000_000,
  /** Of one file, unzipped. It is also about the longest string that Node can hold. */
  textBytes: 500_000_000,
  /** Text packs to about a sixth. Only what unpacks to more than `ratioFromBytes` is held to the ratio. */
  packingRatio: 200,
  ratioFromBytes: 32_000_000,
  zipEntries: 500_000,
  zipDepth: 3,
  xmlDepth: 500,
  /** With no tag, in XML; with no line break, in text. */
  runCharacters: 10_000_000,
  /** A NAICS, OMB or other list, unzipped. */
  tableBytes: 20_000_000,
  /** Such a page is unwrapped in memory. */
  savedPageBytes: 100_000_000,
  scanPages: 5000,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / 1e6).toLocaleString('en-US')} MB`;
}

/** Why content that unpacks so is refused, or `null`. */
export function packingFault(packed: number, unpacked: number, most: number): string | null {
  if (unpacked > most) return `too large: it unpacks to more than the limit of ${megabytes(most)}`;
  return unpacked > LIMITS.ratioFromBytes && unpacked > packed * LIMITS.packingRatio
    ? `too large: it unpacks to more than ${LIMITS.packingRatio} times its size, as no real text does`
    : null;
}
